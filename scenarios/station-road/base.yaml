# What the plans of one made-up street share. It has no cycle and no splits, so it is not built itself.
maxband: 1
units: metric
days: Tue-Thu                   # of the week's counts, for each plan's peak hour
allow_yellow_traps: false
intervals: {method: nchrp-731, walking_speed: 1.2}
schedule: {shortest_run: 60, free_below: 200}
benefits: {value_of_time: 12, occupancy: 1.3, fuel_price: 1.70, project_cost: 16000, currency: €}
defaults:
  speed: 50
  speed_tolerance: 0%
  control: actuated
  ped_calls: 15
  scaling: above-minimums
  min_green: {through: 10, left: 5}
  lanes: {NBL: 1, NBT: 2, SBL: 1, SBT: 2, EBL: 1, WBL: 1}
  # The plans take their intervals from the street's geometry. Today's stay in every comparison.
  cross_speed_limit: 50
  clearing_distance: {NBT: 22, SBT: 22, EBT: 26, WBT: 26, NBL: 24, SBL: 24, EBL: 24, WBL: 24}
  crosswalk: {4: 14, 8: 14}
  yellow: calculated
  all_red: calculated
  walk: 7
  ped_clearance: calculated
  current: {yellow: 3.5, all_red: 1.5, ped_clearance: 10, leading_walk: 0}
report:
  project: Station Road time-of-day plans
  prepared_by: Traffic Operations
  set: Station Road             # the three reports are also joined in one PDF, with the week's schedule
  force_offs: true
arteries:
  - name: Station Road
    directions: southbound
    ratio: volumes              # each period's counts decide which way is favoured
    signals: geometry.csv       # a row a signal, in outbound order, with its week of counts
