# University Drive in Tempe, Arizona: 17 real signals, listed westbound.
# Figures from the Synchro model tempe.csv (github.com/xyluo25/utdf2gmns, MIT). A model, not field timing.
# Synchro nodes: 55 53 51 50 49 516 47 46 45 44 43 41 40 39 38 25 36
# At the first signal only the first of the through movement's phases is counted.
maxband: 1
name: University Drive, Tempe
units: us
# Splits in seconds are meant at the current cycle, and scale with the cycle chosen.
cycle: {min: 110, max: 130, current: 110}
defaults:
  min_green: 5          # assumed; the cycle is never shorter than today's, so no split is either
  speed_tolerance: 0%   # the speeds are the model's own
arteries:
- name: University Drive
  directions: westbound
  signals:
  - {name: Price Freeway SB, green: 41 s, yellow: 4.5, all_red: 1.5}
  - {name: Smith Rd, distance: 2560, speed: 40, green: 75 s, yellow: 4.5, all_red: 1.5}
  - {name: McClintock Drive, distance: 2620, speed: 40, green: 41 s, left: 13 s, yellow: 4.5, all_red: 1.5}
  - {name: Dorsey Lane, distance: 2630, speed: 40, green: 75 s, yellow: 4.5, all_red: 1.5}
  - {name: Rural Road, distance: 2620, speed: 40, green: 45 s, left: 14 s, yellow: 4.5, all_red: 1.5}
  - name: McAllister Avenue
    distance: 810
    speed: 35
    green: {outbound: 66 s, inbound: 50 s}
    left: {outbound: 16 s, inbound: 0 s}
    yellow: 4
    all_red: 2
  - {name: Van Ness, distance: 564, speed: 35, green: 65 s, yellow: 4, all_red: 2}
  - {name: College Avenue, distance: 1276, speed: 35, green: 72 s, yellow: 4, all_red: 2}
  - {name: Forest, distance: 520, speed: 35, green: 60 s, yellow: 4, all_red: 2}
  - {name: Myrtle Avenue, distance: 460, speed: 35, green: 79 s, yellow: 4, all_red: 2}
  - {name: Mill Avenue, distance: 560, speed: 35, green: 45 s, left: 16 s, yellow: 4, all_red: 2}
  - {name: Ash Street, distance: 730, speed: 35, green: 63 s, yellow: 4, all_red: 2}
  - {name: Farmer, distance: 530, speed: 40, green: 75 s, yellow: 4, all_red: 2}
  - {name: Roosevelt, distance: 944, speed: 40, green: 75 s, yellow: 4, all_red: 2}
  - {name: Hardy, distance: 1546, speed: 40, green: 51 s, left: 14 s, yellow: 4.5, all_red: 1.5}
  - {name: Beck, distance: 1258, speed: 40, green: 75 s, yellow: 4.5, all_red: 1.5}
  - name: Priest Drive
    distance: 1352
    speed: 40
    green: {outbound: 45 s, inbound: 42 s}
    left: {outbound: 15 s, inbound: 12 s}
    yellow: 4.5
    all_red: 1.5
