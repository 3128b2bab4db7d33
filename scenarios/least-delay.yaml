# Least delay and stops: the cycle, every split, the orders and the offsets are chosen for the counted traffic.
# The street and its figures are invented.
maxband: 1
name: Orchard Avenue, evening peak
units: us
objective: traffic
cycle: {min: 70, max: 110, current: 110, step: 10}
traffic: {min_band: 50%}  # keep half of the widest band each way
allow_yellow_traps: false
defaults:
  speed: 35
  speed_limit: 35
  yellow: {left: 3, through: 4}
  all_red: 1
  min_green: {left: 5, through: 12}
  control: actuated
  scaling: above-minimums
  phf: 0.92
  turn_on_red: true
arteries:
  - name: Orchard Avenue
    directions: northbound
    signals:
      - name: Canal Street
        splits: {1: 16, 2: 42, 3: 16, 4: 36, 5: 16, 6: 42, 7: 16, 8: 36}
        current: {offset: 0}
        lanes: {NBL: 1, NBT: 2, SBL: 1, SBT: 2, EBL: 1, EBT: 2, WBL: 1, WBT: 2}
        volumes: {NBL: 110, NBT: 860, NBR: 80, SBL: 90, SBT: 590, SBR: 70,
                  EBL: 100, EBT: 380, EBR: 60, WBL: 80, WBT: 330, WBR: 70}
        storage: {NBL: 250, SBL: 250, EBL: 250, WBL: 250}
      - name: School Lane
        distance: 1100
        splits: {2: 70, 4: 40, 6: 70, 8: 40}
        current: {offset: 45}
        lanes: {NBL: 1, NBT: 2, SBL: 1, SBT: 2, EBT: 1, WBT: 1}
        volumes: {NBL: 40, NBT: 940, NBR: 50, SBL: 30, SBT: 680, SBR: 30,
                  EBL: 30, EBT: 80, EBR: 40, WBL: 30, WBT: 70, WBR: 40}
      - name: Market Street
        distance: 1500
        splits: {1: 18, 2: 52, 4: 40, 5: 18, 6: 52, 8: 40}
        current: {offset: 60}
        lanes: {NBL: 1, NBT: 2, NBR: 1, SBL: 1, SBT: 2, EBL: 1, EBT: 1, WBL: 1, WBT: 1}
        volumes: {NBL: 100, NBT: 790, NBR: 120, SBL: 80, SBT: 610, SBR: 60,
                  EBL: 60, EBT: 210, EBR: 60, WBL: 70, WBT: 190, WBR: 50}
        storage: {NBL: 250, NBR: 150, SBL: 250}
      - name: Quarry Road
        distance: 1250
        splits: {2: 72, 4: 38, 6: 72, 8: 38}
        current: {offset: 95}
        lanes: {NBL: 1, NBT: 2, SBL: 1, SBT: 2, EBT: 1, WBT: 1}
        volumes: {NBL: 50, NBT: 800, NBR: 50, SBL: 40, SBT: 660, SBR: 40,
                  EBL: 40, EBT: 110, EBR: 50, WBL: 40, WBT: 100, WBR: 30}
