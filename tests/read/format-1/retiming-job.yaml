# The keys for intervals, the schedule, the benefits and what a map lacks.
maxband: 1
units: us
cycle: 100
intervals:
  method: florida
  reaction_time: 1.5
  deceleration: 11.2
  through_speed_margin: 5
  turn_speed_margin: -5
  turning_speed: 15
  vehicle_length: 25
  start_up_delay: 0.5
  min_yellow: 3.5
  max_yellow: 5.5
  min_all_red: 1.5
  max_all_red: 4
  step: 0.5
  rounding: nearest
  match_opposing: true
  walking_speed: 4
  slow_walking_speed: 2.8
  button_distance: 10
  min_walk: 5
  ped_clearance_includes: yellow
  ped_step: 0.5
schedule: {days: weekdays, change_cost: 1, shortest_run: 90, free_below: 300}
benefits: {hours: 2, days_a_year: 240, value_of_time: 18, occupancy: 1.2, fuel_price: 3.5, project_cost: 9000, years: 3, currency: $}
report: {splits_in: percent, force_offs: true, credit: A made-up map}
defaults: {speed: 35, speed_limit: 35, yellow: 4, all_red: 2, volumes: {NBT: 700, SBT: 600, EBT: 200, WBT: 200}}
arteries:
  - name: Main Street
    directions: northbound
    signals:
      - name: Elm Street
        splits: {2: 60, 4: 40, 6: 60, 8: 40}
        cross_speed_limit: 25
        approach_speed: {SB: 44}
        grade: {NB: -4%}
        clearing_distance: {NBT: 70, SBT: 70, EBT: 90, WBT: 90}
        crosswalk: {4: 60, 8: 60}
        leading_walk: {4: 4, 8: 4}
        yellow: calculated
        all_red: {2: calculated, 6: calculated}
        walk: calculated
        ped_clearance: calculated
        current: {offset: 0, yellow: 3.5, all_red: 1, walk: {4: 5, 8: 5}, ped_clearance: {4: 10, 8: 10}, leading_walk: 0}
      - {name: Oak Street, distance: 1200, green: 55%, yellow: 4, current: {offset: 50}, assumed: {min_green: 10}}
