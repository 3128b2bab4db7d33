# A retiming study of a made-up street: with today's timing given, the report shows before and after.
maxband: 1
name: Lincoln Avenue retiming, evening peak
units: us
cycle: {min: 90, max: 120, step: 5, current: 100}   # seconds below are meant at the current cycle
offset_reference: yellow        # offsets, today's and the new ones, refer to the start of yellow
master: 1st Street              # its offset is 0
allow_yellow_traps: false

report:                         # the title block
  project: Lincoln Avenue signal retiming
  agency: City Public Works
  prepared_by: Traffic Operations
  date: "2026-03-02"

defaults:
  speed: 35
  yellow: {through: 4, left: 3}
  all_red: {through: 2, left: 1.5}
  min_green: {through: 10, left: 6}
  walk: 7                       # on every phase but the arrows
  ped_clearance: {through: 12, cross: 15}
  scaling: above-minimums       # a shorter cycle takes only the time above each minimum

# `splits` alone is the standard dual ring, 1 2 | 3 4 over 5 6 | 7 8. Here 2 is northbound and 5 its left, 6 southbound
# and 1 its left, 4 eastbound and 7 its left, 8 westbound and 3 its left.
arteries:
  - name: Lincoln Avenue
    directions: northbound
    signals:
      - name: 1st Street
        splits: {1: 15, 2: 50, 4: 35, 5: 15, 6: 50, 8: 35}
        current: {offset: 0}
      - {name: 4th Street, distance: 1320, splits: {2: 66, 4: 34, 6: 66, 8: 34}, current: {offset: 12}}
      - name: 8th Street
        distance: 1760
        splits: {1: 13, 2: 43, 3: 12, 4: 32, 5: 17, 6: 39, 7: 14, 8: 30}
        permissive_left: true   # the lefts from Lincoln Avenue also turn on the through green
        flashing_yellow: [NBL, SBL]
        current: {offset: 58}
      - {name: 11th Street, distance: 1250, splits: {2: 68, 4: 32, 6: 68, 8: 32}, current: {offset: 66}}
      - name: 16th Street
        distance: 2100
        splits: {1: 16, 2: 48, 4: 36, 5: 16, 6: 48, 8: 36}
        permissive_left: true
        current: {offset: 14}
