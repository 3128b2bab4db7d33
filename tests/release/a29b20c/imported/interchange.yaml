# Imported from the Synchro model interchange.csv. Volumes are veh/h.
maxband: 1
name: Main Street
units: us
# Widen min and max to try other cycles. Splits in seconds are meant at `current`, and scale.
cycle: {min: 100, max: 100, current: 100}
offset_reference: later-green
allow_yellow_traps: false
defaults: {scaling: above-minimums, yellow: 3.5, all_red: 1.5, min_green: 4, min_split: 10}
arteries:
  - name: Main Street
    directions: eastbound
    defaults: {speed: 30, speed_limit: 30}
    signals:

      - name: Oak Road
        node: 1
        splits: {1: 15, 2: 40, 3: 15, 4: 30, 5: 20, 6: 35, 7: 12, 8: 33}
        rings: [1 2 | 3 4, 5 6 | 7 8]
        orders: [2 1, 6 5, 4 3, 8 7]
        offset_phases: [2, 6]
        current: {offset: 10}
        phases: {EBL: 5, EBT: 2, NBL: 3, NBT: 8, WBL: 1, WBT: 6, SBL: 7, SBT: 4}
        permitted: {WBL: 6}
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
        controller: "2"
        splits: {1: 25, 2: 45, 4: 30, 5: 30, 6: 40, 8: 30}
        rings: [1 2 | 4, 5 6 | 8]
        offset_phases: [2, 6]
        offset_reference: first-green
        current: {offset: 65}
        phases: {EBT: 6, NBT: 5, WBL: 8, WBT: [6, 8], SBT: 5}
        permitted: {}
        lanes: {EBT: 2, NBT: 2, WBL: 1, WBT: 2, SBT: 2}
        volumes: {EBT: 602, EBR: 52, NBT: 602, NBR: 52, WBL: 82, WBT: 602, WBR: 52, SBT: 602, SBR: 52}
        capacities: {EBT: 3500, NBT: 3500, WBL: 1750, WBT: 3500, SBT: 3500}
        position: {x: 1000, y: 0}

      - name: Ash Road
        node: 3
        distance: 1200
        controller: "2"
        phases: {EBL: 4, EBT: [2, 4], NBT: 1, WBT: 2, SBT: 1}
        permitted: {}
        lanes: {EBL: 1, EBT: 2, NBT: 2, WBT: 2, SBT: 2}
        volumes: {EBL: 83, EBT: 603, EBR: 53, NBT: 603, NBR: 53, WBT: 603, WBR: 53, SBT: 603, SBR: 53}
        capacities: {EBL: 1750, EBT: 3500, NBT: 3500, WBT: 3500, SBT: 3500}
        position: {x: 2200, y: 0}

      - name: Fir Road
        node: 4
        distance: 800
        half_cycle: true
        splits: {2: 30, 4: 20}
        rings: [2 | 4]
        offset_phases: [2]
        current: {offset: 45}
        phases: {EBT: 2, NBT: 4, WBT: 2, SBT: 4}
        permitted: {EBL: 2, NBL: 4, WBL: 2, SBL: 4}
        lanes: {EBL: 1, EBT: 2, NBL: 1, NBT: 2, WBL: 1, WBT: 2, SBL: 1, SBT: 2}
        volumes: {EBL: 84, EBT: 604, EBR: 54, NBL: 84, NBT: 604, NBR: 54, WBL: 84, WBT: 604, WBR: 54, SBL: 84,
                  SBT: 604, SBR: 54}
        capacities: {EBL: 1750, EBT: 3500, NBL: 1750, NBT: 3500, WBL: 1750, WBT: 3500, SBL: 1750, SBT: 3500}
        position: {x: 3000, y: 0}

# What was left out or assumed. The report prints these; delete one that you mend.
imported:
  - kind: doubtful-volumes
    place: Elm Road / Main Street (node 2)
    detail: "EBL has no timed phase, so its 82 veh/h are left out."
  - kind: doubtful-volumes
    place: Elm Road / Main Street (node 2)
    detail: "NBL has no timed phase, so its 82 veh/h are left out."
  - kind: doubtful-volumes
    place: Elm Road / Main Street (node 2)
    detail: "SBL has no timed phase, so its 82 veh/h are left out."
  - kind: doubtful-volumes
    place: Ash Road / Main Street (node 3)
    detail: "NBL has no timed phase, so its 83 veh/h are left out."
  - kind: doubtful-volumes
    place: Ash Road / Main Street (node 3)
    detail: "WBL has no timed phase, so its 83 veh/h are left out."
  - kind: doubtful-volumes
    place: Ash Road / Main Street (node 3)
    detail: "SBL has no timed phase, so its 83 veh/h are left out."
  - kind: band-route
    place: Elm Road / Main Street (node 2)
    detail: WBT is taken to stay green from one to the next of phases 6 and 8.
  - kind: band-route
    place: Ash Road / Main Street (node 3)
    detail: EBT is taken to stay green from one to the next of phases 2 and 4.
