# Frozen. This uses the keys of format 1 for actuation, lanes and change. Never edit it to suit a later release.
maxband: 1
units: us
cycle: {min: 70, max: 120, current: 90}
objective: traffic
traffic: {change: splits, order_gain: 1.5, min_arrow_green: 9 s}
defaults: {speed: 35, yellow: 4, all_red: 1, control: actuated, heavy_vehicles: 3%}
arteries:
  - name: Main Street
    directions: northbound
    signals:
      - name: Elm Street
        splits: {1: 14, 2: 40, 4: 36, 5: 14, 6: 40, 8: 36}
        walk: {4: 7, 8: 7}
        ped_clearance: {4: 15, 8: 15}
        recall: {4: min, 8: ped}
        passage: {left: 1, through: 2.5}
        detector_length: {left: 50, other: 6 m}
        force_off: {1: floating}
        dual_entry: [4]
        ped_calls: {4: 12}
        lane_use: {EB: L LT TR, outbound: UL T T R}
        volumes: {NBU: 10, NBL: 90, NBT: 800, NBR: 60, SBT: 600, EBL: 300, EBT: 200, EBR: 40, WBR: 50, WBR2: 20}
        heavy_vehicles: {NBT: 8%}
        conflicting_peds: {NBR: 120}
        permitted_capacities: {WBR: 1200}
        lost_time_adjust: -1
      - name: Oak Street
        distance: 1250
        splits: {2: 54, 4: 36, 6: 54, 8: 36}
        control: fixed
        half_cycle: allowed
        volumes: {outbound: {through: 800, u_turn: 5}, inbound: {through: 600}}
