# yaml-language-server: $schema=../schemas/scenario.schema.json
#
# A made-up street to start from. Replace its figures with yours, and run `make reports`.

maxband: 1                    # the version of this file format
name: Main Street, morning peak
units: metric                 # metric is m and km/h; us is ft and mph

# maxband chooses the cycle in this range, in seconds. `current` is today's cycle.
cycle: {min: 70, max: 100, current: 90}

allow_yellow_traps: false     # choose no order of the lefts that adds one

report:                       # the title block of the PDF
  project: Main Street retiming
  prepared_by: Traffic Operations

defaults:                     # for every signal that does not give its own
  speed: 50                   # the design speed
  speed_limit: 50             # no progression is faster
  speed_tolerance: 0%         # with 10%, a link's speed may lie that far from the design speed
  yellow: 3.5                 # seconds
  all_red: 1.5
  min_green: {through: 10, left: 6}
  walk: {cross: 7}            # for those who cross Main Street
  ped_clearance: {cross: 14}
  scaling: above-minimums     # a shorter cycle takes only the time above each minimum

arteries:
  - name: Main Street
    directions: {outbound: eastbound, inbound: westbound}
    ratio: 1                  # the inbound band as a multiple of the outbound band
    signals:                  # in outbound order
      - name: Oak Street
        green: 60%            # the through split, yellow and all-red included; or seconds today, as in 54 s
        current: {offset: 0}  # today's timing, for a before and after; leave it out if you have none

      - name: Elm Street
        distance: 410         # from the signal before
        # Or every phase, as on a timing sheet: 2 and 6 are Main Street, 5 and 1 its lefts, 4 and 8 the cross street.
        splits: {1: 15, 2: 45, 4: 30, 5: 12, 6: 48, 8: 30}
        patterns: [lead-lead, lead-lag, lag-lead]   # the orders of the lefts to choose from, outbound first
        current: {offset: 20, pattern: lead-lead}

      - name: Market Square
        distance: 520
        green: 52%
        current: {offset: 55}

      - name: Station Road
        distance: 480
        green: 58%
        current: {offset: 70}
