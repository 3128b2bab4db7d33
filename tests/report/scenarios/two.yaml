# Worked by hand: 300 m at 15 m/s is 20 s, so the second offset is 20 s and the band is the whole 26 s green.
maxband: 1
name: Two signals
units: metric
cycle: {min: 60, max: 60, current: 60}
defaults: {speed: 54, speed_tolerance: 0, green: 50%, yellow: 3, all_red: 1}
arteries:
- name: Mill Lane
  one_way: true
  signals:
  - {name: First Street, current: {offset: 0}}
  - {name: Second Street, distance: 300, current: {offset: 30}}
