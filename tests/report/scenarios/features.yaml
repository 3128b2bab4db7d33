# One artery with most of what a timing sheet has to explain.
maxband: 1
name: Harbour Road, morning peak
units: metric
cycle: {min: 90, max: 110, current: 100}
report: {project: Harbour Road retiming, agency: City Transport Department, prepared_by: Traffic Operations, date: March 2027}
defaults: {speed: 50, speed_tolerance: 5%, yellow: 3.5, all_red: 1.5}
arteries:
- name: Harbour Road
  directions: {outbound: eastbound, inbound: westbound}
  sections: 3
  signals:
  - name: Station Square
    green: 45%
    left: 12%
    current: {offset: 0, pattern: lead-lead}
    locked: true
    phases:
      outbound: {through: 2, left: 5}
      inbound: {through: 6, left: 1}
      cross_outbound: {through: 8}
      cross_inbound: {through: 4}
  - {name: Market Street, distance: 420, green: 70%, half_cycle: true, current: {offset: 12}}
  - name: West ramp
    distance: 380
    green: {outbound: 55%, inbound: 70%}
    left: {inbound: 15%}
    controller: interchange
    offset_reference: yellow
    queue_clearance: {outbound: 4 s}
    current: {offset: 20, pattern: lead-lead}
  - {name: East ramp, distance: 40, green: 62%, controller: interchange, block_start: 10%}
  - {name: Ferry Lane, distance: 510, green: {outbound: 1, inbound: 60%}, inbound_lag: 0, current: {offset: 70}}
  - {name: Dock Gate, distance: 350, green: {outbound: 50%, inbound: 44%}, inbound_lag: 15%, current: {offset: 5}}
  - name: Lighthouse Avenue
    distance: {outbound: 460, inbound: 490}
    volumes:
      outbound: {through: 900, left: 120}
      inbound: {through: 700, left: 90}
      cross_outbound: {through: 300}
      cross_inbound: {through: 350}
    capacities:
      outbound: {through: 3400, left: 1700}
      inbound: {through: 3400, left: 1700}
      cross_outbound: {through: 1700}
      cross_inbound: {through: 1700}
    min_split: {through: 20, left: 10, cross: 25}
    current: {offset: 44, pattern: lead-lead}
