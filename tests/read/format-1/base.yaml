# Frozen. With variant.yaml and its table, this uses every key of format 1. Never edit it to suit a later release.
maxband: 1
name: Every key
units: us
cycle: {min: 80, max: 120, step: 5, current: 100}
queue_model: strict
objective: multiband
multiband: {power: 2, asymmetry: 1.5, min_through_band: 5 s}
resolution: 0.5
offset_reference: yellow
master: A
solver: {time_limit: 30, gap: 1%, effort: 20}
report: {project: P-1, agency: City, prepared_by: Traffic Operations, date: "2026-01-05", paper: A4, cycle_scan: false, simulation_seeds: 2}
loops:
  Crescent: [Main, Crescent]
defaults: {speed: 30, yellow: 3.5, all_red: {outbound: 1, inbound: 2}}
arteries:
  - name: Main
    ratio: volumes
    weight: volumes
    speed_change: 5%
    directions: {outbound: uptown, inbound: downtown}
    sections: 2
    defaults:
      speed_tolerance: 0.05
      volumes:
        outbound: {through: 800, left: 100, right: 100}
        inbound: {through: 600}
        cross_outbound: {through: 200, left: 30, right: 60}
        cross_inbound: {through: 200, left: 40, right: 50}
      capacities: {outbound: {through: 3200, left: 1700}, inbound: {through: 3600}, cross_outbound: {through: 1800, left: 1700}, cross_inbound: {through: 1800, left: 1700}}
    signals:
      - name: First
        id: A
        node: 11
        position: {x: 100, y: -200}
        green: {outbound: 45 s, inbound: 40%}
        left: {outbound: 15 s, inbound: 0.1}
        patterns: [lead-lag, 3]
        permissive_left: {outbound: true}
        min_split: {through: 20, left: {outbound: 9, inbound: 8}, cross: 25}
        lanes: {outbound: {through: 2, left: 1, right: 1}}
        phases: {outbound: {through: [2, 9], left: 5}, inbound: {through: 6}}
        current: {offset: 0, pattern: lead-lead}
        locked: true
      - {name: Second, distance: {outbound: 1000, inbound: 1250}, queue_clearance: volumes}
      - {name: Third, distance: 1000, green: 30 s, half_cycle: true, queue_clearance: {outbound: 2 s, inbound: 1%}}
      - {name: Fourth, distance: 500, green: {outbound: 0.5, inbound: 0.4}, inbound_lag: -5 s, controller: ramps}
      - {name: Fifth, id: B, distance: 400, speed: {outbound: 25, inbound: 20}, green: 0.5, controller: ramps, coordinated: true, block_start: 10 s, offset_reference: split-end}
  - name: Crescent
    one_way: true
    weight: 0.5
    directions: NB
    signals: crescent.csv
