# Imported from the made-up map town.osm and its counts, as docs/map.md shows. What the import had to assume has
# since been replaced by the controllers' own phases and times, and by a visit to the street.
maxband: 1
name: Harbor Avenue
units: us
driving_side: right
cycle: 90  # longer ones save few stops here, and keep side streets and pedestrians waiting
objective: traffic
period: 16:00-18:00
allow_yellow_traps: false
report:
  credit: "Map data © OpenStreetMap contributors, ODbL"
defaults:
  scaling: above-minimums
  control: actuated
  ped_calls: 10
  yellow: {left: 3.5, other: 4.1}
  all_red: 1.5
  min_green: {left: 5, other: 10}
  walk: 7
  ped_clearance: {through: 11, cross: 18}
arteries:
  - name: Harbor Avenue
    directions: eastbound
    signals:

      - name: Cedar Street
        speed_limit: 35
        position: {lat: 35.000000, lon: -60.000000}
        counts: "counts/harbor-and-cedar.csv"
        lane_use: {EB: L T TR, SB: LTR, WB: L T TR, NB: LTR}
        storage: {EBL: 164, WBL: 164}
        splits: {2: 60%, 4: 40%, 6: 60%, 8: 40%}

      - name: Market Street
        distance: 1345
        speed: 35
        speed_limit: 35
        position: {lat: 35.000000, lon: -59.995509}
        counts: "counts/market-street.csv"
        lane_use: {EB: L T TR, SB: L T TR, WB: L T TR, NB: L T TR}
        storage: {EBL: 230, SBL: 197, WBL: 230, NBL: 197}
        splits: {1: 16%, 2: 46%, 4: 38%, 5: 16%, 6: 46%, 8: 38%}
        ped_clearance: {through: 22}

      - name: Elm Street
        distance: 1411
        speed: 35
        speed_limit: 35
        position: {lat: 35.000000, lon: -59.990798}
        counts: "counts/site-3.csv"
        lane_use: {EB: L T TR, SB: LTR, WB: L T TR, NB: LTR}
        storage: {EBL: 164, WBL: 164}
        splits: {2: 65%, 4: 35%, 6: 65%, 8: 35%}

      - name: Dock Road
        distance: 1345
        speed: 30
        speed_limit: 30
        position: {lat: 35.000000, lon: -59.986307}
        counts: "counts/dock-road.csv"
        lane_use: {EB: L T T, SB: L R, WB: T TR}
        storage: {EBL: 164}
        splits: {2: 62%, 4: 38%, 6: 62%}
        phases: {EBT: 2, WBT: 6, SBL: 4, SBR: 4}
        # A phase with only turns counts as an arrow, so its crossing is named.
        min_green: {4: 10}
        walk: {4: 7}
        ped_clearance: {4: 18}
