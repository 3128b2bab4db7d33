# Imported from the Synchro model band-lost.csv. Volumes are veh/h.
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
        splits: {2: 50, 4: 40, 6: 50, 8: 40}
        rings: [2 | 4, 6 | 8]
        min_split: {2: 20, 4: 15, 6: 20, 8: 15}
        offset_phases: [2]
        current: {offset: 0}
        phases: {NBT: 8, SBT: 4, EBT: 2, WBT: 6}
        permitted: {}
        lanes: {NBT: 1, SBT: 1, EBT: 2, WBT: 2}
        volumes: {NBT: 600, SBT: 600, EBT: 1400, WBT: 300}
        capacities: {NBT: 1863, SBT: 1863, EBT: 3539, WBT: 3539}
        position: {x: 1200, y: 5000}

      - name: Birch Road
        node: 2
        distance: 1200
        splits: {2: 50, 4: 40, 6: 50, 8: 40}
        rings: [2 | 4, 6 | 8]
        min_split: {2: 20, 4: 15, 6: 20, 8: 15}
        offset_phases: [2]
        current: {offset: 0}
        phases: {NBT: 8, SBT: 4, EBT: 2, WBT: 6}
        permitted: {}
        lanes: {NBT: 1, SBT: 1, EBT: 2, WBT: 2}
        volumes: {NBT: 600, SBT: 600, EBT: 1400, WBT: 300}
        capacities: {NBT: 1863, SBT: 1863, EBT: 3539, WBT: 3539}
        position: {x: 2400, y: 5000}

      - name: Cedar Road
        node: 3
        distance: 1200
        splits: {2: 50, 4: 40, 6: 50, 8: 40}
        rings: [2 | 4, 6 | 8]
        min_split: {2: 20, 4: 15, 6: 20, 8: 15}
        offset_phases: [2]
        current: {offset: 45}
        phases: {NBT: 8, SBT: 4, EBT: 2, WBT: 6}
        permitted: {}
        lanes: {NBT: 1, SBT: 1, EBT: 2, WBT: 2}
        volumes: {NBT: 600, SBT: 600, EBT: 1400, WBT: 300}
        capacities: {NBT: 1863, SBT: 1863, EBT: 3539, WBT: 3539}
        position: {x: 3600, y: 5000}

      - name: Damson Road
        node: 4
        distance: 1200
        splits: {2: 50, 4: 40, 6: 50, 8: 40}
        rings: [2 | 4, 6 | 8]
        min_split: {2: 20, 4: 15, 6: 20, 8: 15}
        offset_phases: [2]
        current: {offset: 45}
        phases: {NBT: 8, SBT: 4, EBT: 2, WBT: 6}
        permitted: {}
        lanes: {NBT: 1, SBT: 1, EBT: 2, WBT: 2}
        volumes: {NBT: 600, SBT: 600, EBT: 1400, WBT: 300}
        capacities: {NBT: 1863, SBT: 1863, EBT: 3539, WBT: 3539}
        position: {x: 4800, y: 5000}

      - name: Alder Road
        node: 5
        distance: 1200
        splits: {2: 50, 4: 40, 6: 50, 8: 40}
        rings: [2 | 4, 6 | 8]
        min_split: {2: 20, 4: 15, 6: 20, 8: 15}
        offset_phases: [2]
        current: {offset: 0}
        phases: {NBT: 8, SBT: 4, EBT: 2, WBT: 6}
        permitted: {}
        lanes: {NBT: 1, SBT: 1, EBT: 2, WBT: 2}
        volumes: {NBT: 600, SBT: 600, EBT: 1400, WBT: 300}
        capacities: {NBT: 1863, SBT: 1863, EBT: 3539, WBT: 3539}
        position: {x: 6000, y: 5000}
