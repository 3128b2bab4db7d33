# Splits from traffic counts: a signal without `green` gets them by Webster's rule. The counts are made up.
maxband: 1
name: Harbour Road, splits from counts
units: metric
cycle: {min: 70, max: 110, step: 5}

defaults:
  speed: 50
  speed_limit: 50
  speed_tolerance: 3%
  yellow: 3.5
  all_red: 1.5
  min_green: {through: 12, left: 6}                 # seconds, at whatever cycle is chosen
  walk: {cross: 6}
  ped_clearance: {cross: 10}
  capacities:                                       # saturation flows in veh/h, all lanes together
    outbound: {through: 3600, left: 1700}
    inbound: {through: 3600, left: 1700}
    cross_outbound: {through: 1800, left: 1700}
    cross_inbound: {through: 1800, left: 1700}

arteries:
  - name: Harbour Road
    directions: eastbound       # so cross_outbound heads north
    ratio: volumes              # share the band as the through traffic is shared
    signals:
      - name: Ferry Street
        volumes:
          outbound: {through: 1250, left: 110}
          inbound: {through: 940, left: 90}
          cross_outbound: {through: 280, left: 60}
          cross_inbound: {through: 320, left: 70}
      - name: Customs Lane
        distance: 515
        volumes:                # no left volume, so no left-turn phase
          outbound: {through: 1280}
          inbound: {through: 970}
          cross_outbound: {through: 240}
          cross_inbound: {through: 190}
      - name: Dock Avenue
        distance: 480
        volumes:
          outbound: {through: 1160, left: 160}
          inbound: {through: 900, left: 130}
          cross_outbound: {through: 640, left: 110}
          cross_inbound: {through: 530, left: 130}
        capacities:             # only what differs from the defaults
          cross_outbound: {through: 3600}
          cross_inbound: {through: 3600}
      # A given split may stand among computed ones.
      - {name: Fish Market crossing, distance: 430, green: 68%}
