# Imported from the Synchro model shared-lane.csv. Volumes are veh/h.
maxband: 1
name: Quince Street
units: us
# Widen min and max to try other cycles. Splits in seconds are meant at `current`, and scale.
cycle: {min: 70, max: 140, current: 90}
objective: traffic
offset_reference: later-green
allow_yellow_traps: false
defaults: {scaling: above-minimums, yellow: 4, all_red: 1, min_green: 5}
arteries:
  - name: Quince Street
    directions: eastbound
    defaults: {speed: 40, speed_limit: 40}
    signals:

      - name: Alder Road
        node: 1
        splits: {2: 54, 4: 36, 6: 54, 8: 36}
        rings: [2 | 4, 6 | 8]
        min_split: {2: 20, 4: 15, 6: 20, 8: 15}
        offset_phases: [2]
        current: {offset: 0}
        phases: {NBT: 8, SBT: 4, EBT: 2, WBT: 6}
        permitted: {}
        lanes: {NBT: 1, SBT: 1, EBT: 2, WBT: 2}
        volumes: {NBT: 200, SBT: 200, EBT: 900, WBT: 900}
        capacities: {NBT: 1863, SBT: 1863, EBT: 3539, WBT: 3539}
        position: {x: 1320, y: 5000}

      - name: Birch Road
        node: 2
        distance: 1320
        splits: {2: 60, 4: 30, 6: 60, 8: 30}
        rings: [2 | 4, 6 | 8]
        min_split: {2: 20, 4: 12, 6: 20, 8: 12}
        offset_phases: [2]
        current: {offset: 0}
        phases: {NBL: 8, NBT: 8, EBT: 2, WBT: 6}
        permitted: {}
        lanes: {NBL: 1, NBT: 1, EBT: 2, WBT: 2}
        volumes: {NBL: 700, EBT: 1300, WBT: 1300}
        capacities: {NBL: 1681, NBT: 1681, EBT: 3539, WBT: 3539}
        position: {x: 2640, y: 5000}
