# Imported from the Synchro model overlap-and-cross-reference.csv. Volumes are veh/h.
maxband: 1
name: Main Street
units: us
# Widen min and max to try other cycles. Splits in seconds are meant at `current`, and scale.
cycle: {min: 100, max: 100, current: 100}
offset_reference: later-green
allow_yellow_traps: false
master: "3"
defaults: {scaling: above-minimums, yellow: 3.5, all_red: 1.5, min_green: 4, min_split: 10}
arteries:
  - name: Main Street
    directions: eastbound
    defaults: {speed: 30, speed_limit: 30}
    signals:

      - name: Oak Road
        # Phases 1 and 2 keep their order: NBR overlaps phase 1.
        node: 1
        splits: {1: 15, 2: 40, 3: 15, 4: 30, 5: 20, 6: 35, 7: 12, 8: 33}
        rings: [1 2 | 3 4, 5 6 | 7 8]
        orders: [6 5, 4 3, 8 7]
        offset_phases: [2, 6]
        current: {offset: 10}
        phases: {EBL: 5, EBT: 2, NBL: 3, NBT: 8, NBR: 1, WBL: 1, WBT: 6, SBL: 7, SBT: 4}
        permitted: {NBR: 8, WBL: 6}
        lanes: {EBL: 1, EBT: 2, NBL: 1, NBT: 2, WBL: 1, WBT: 2, SBL: 1, SBT: 2}
        volumes: {EBL: 81, EBT: 601, EBR: 51, NBL: 81, NBT: 601, NBR: 51, WBL: 81, WBT: 601, WBR: 51, SBL: 81,
                  SBT: 601, SBR: 51}
        capacities: {EBL: 1750, EBT: 3500, NBL: 1750, NBT: 3500, WBL: 1750, WBT: 3500, SBL: 1750, SBT: 3500}
        position: {x: 0, y: 0}

      - name: Elm Road
        node: 2
        distance: 1000
        speed: 25
        speed_limit: 25
        splits: {2: 60, 4: 40}
        rings: [2 | 4]
        min_split: {2: 10, 4: 28}
        offset_phases: [4]
        current: {offset: 85}
        phases: {EBT: 2, NBT: 4, WBT: 2, SBT: 4}
        permitted: {EBL: 2, NBL: 4, WBL: 2, SBL: 4}
        lanes: {EBL: 1, EBT: 2, NBL: 1, NBT: 2, WBL: 1, WBT: 2, SBL: 1, SBT: 2}
        volumes: {EBL: 82, EBT: 602, EBR: 52, NBL: 82, NBT: 602, NBR: 52, WBL: 82, WBT: 602, WBR: 52, SBL: 82,
                  SBT: 602, SBR: 52}
        capacities: {EBL: 1750, EBT: 3500, NBL: 1750, NBT: 3500, WBL: 1750, WBT: 3500, SBL: 1750, SBT: 3500}
        position: {x: 1000, y: 0}

      - name: Ash Road
        node: 3
        distance: 1200
        id: "3"
        splits: {1: 16, 2: 44, 3: 12, 4: 28, 5: 14, 6: 46, 7: 12, 8: 28}
        rings: [2 1 | 3 4, 5 6 | 7 8]
        orders: [1 2, 6 5, 4 3, 8 7]
        offset_phases: [4, 8]
        offset_reference: first-green
        current: {offset: 24.5}
        phases: {EBL: 5, EBT: 2, NBL: 3, NBT: 8, WBL: 1, WBT: 6, SBL: 7, SBT: 4}
        permitted: {WBL: 6}
        lanes: {EBL: 1, EBT: 2, NBL: 1, NBT: 2, WBL: 1, WBT: 2, SBL: 1, SBT: 2}
        volumes: {EBL: 83, EBT: 603, EBR: 53, NBL: 83, NBT: 603, NBR: 53, WBL: 83, WBT: 603, WBR: 53, SBL: 83,
                  SBT: 603, SBR: 53}
        capacities: {EBL: 1750, EBT: 3500, NBL: 1750, NBT: 3500, WBL: 1750, WBT: 3500, SBL: 1750, SBT: 3500}
        position: {x: 2200, y: 0}

      - name: Fir Road
        node: 4
        distance: 800
        splits: {2: 55, 4: 45}
        rings: [2 | 4]
        offset_phases: [2]
        offset_reference: yellow
        current: {offset: 20}
        phases: {EBT: [2, 4], NBR: 4, WBT: 2, SBR: 4}
        permitted: {EBL: 2, NBL: 4, NBT: 4, WBL: 2, SBL: 4, SBT: 4}
        lanes: {EBL: 1, EBT: 2, NBL: 1, NBT: 2, WBL: 1, WBT: 2, SBL: 1, SBT: 2}
        volumes: {EBL: 84, EBT: 604, EBR: 54, NBL: 84, NBT: 604, NBR: 54, WBL: 84, WBT: 604, WBR: 54, SBL: 84,
                  SBT: 604, SBR: 54}
        capacities: {EBL: 1750, EBT: 3500, NBL: 1750, NBT: 3500, WBL: 1750, WBT: 3500, SBL: 1750, SBT: 3500}
        position: {x: 3000, y: 0}

# What was left out or assumed. The report prints these; delete one that you mend.
imported:
  - kind: crossing-protected
    place: Fir Road / Main Street (node 4)
    detail: "the file protects SBT in phase 4, though EBT crosses it and can run at the same time; SBT is taken to yield."
  - kind: crossing-protected
    place: Fir Road / Main Street (node 4)
    detail: "the file protects NBT in phase 4, though EBT crosses it and can run at the same time; NBT is taken to yield."
  - kind: band-route
    place: Fir Road / Main Street (node 4)
    detail: "EBT has phases 2 and 4, all of the cycle, and is taken to be never red."
