# What the plans of one made-up street share. It has no cycle and no splits, so it is not built itself.
maxband: 1
units: metric
allow_yellow_traps: false
defaults:
  speed: 50
  speed_tolerance: 0%
  yellow: 3.5
  all_red: 1.5
  min_green: {through: 10, left: 5}
  lanes: {NBL: 1, NBT: 2, SBL: 1, SBT: 2, EBL: 1, WBL: 1}
report:
  project: Station Road time-of-day plans
  prepared_by: Traffic Operations
  set: Station Road             # the three reports are also joined in one PDF
arteries:
  - name: Station Road
    directions: southbound
    ratio: volumes              # each period's counts decide which way is favoured
    signals: geometry.csv       # a row a signal, in outbound order, with its day of counts
