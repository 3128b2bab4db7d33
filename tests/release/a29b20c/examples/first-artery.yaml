# A first artery: five signals on a made-up street. Copy this file and change the figures.
maxband: 1                      # the version of the format
name: Main Street, morning peak
units: metric                   # m and km/h; `us` is ft and mph
cycle: {min: 75, max: 100}      # seconds; one number fixes the cycle

defaults:                       # for every signal that does not give its own
  speed: 50
  speed_limit: 50
  speed_tolerance: 3%           # a link's progression may be this much slower
  yellow: 3.5
  all_red: 1.5
  min_green: {through: 10, left: 5}
  walk: {cross: 6}              # for those who cross Main Street
  ped_clearance: {cross: 12}

arteries:
  - name: Main Street
    directions: eastbound       # outbound: the order in which the signals are listed
    ratio: 0.8                  # aim for an inbound band 0.8 times the outbound one
    signals:
      # `green` is the through split, yellow and all-red included.
      - {name: Oak Street, green: 55%}
      - name: Elm Street
        distance: 410           # from the previous signal
        # Outbound green + inbound left = inbound green + outbound left.
        green: {outbound: 50%, inbound: 48%}
        left: {outbound: 16%, inbound: 14%}
        queue_clearance: {outbound: 4 s}
      - {name: Station Road, distance: 520, green: 60%}
      - name: Market Street
        distance: 380
        green: 48%
        left: 14%
        patterns: [lead-lead, lag-lag]    # leave out to allow all four orders of the lefts
      - {name: Mill Lane, distance: 460, green: 62%}
