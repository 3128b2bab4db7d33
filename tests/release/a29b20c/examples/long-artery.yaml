# Past some 15 signals a two-way band gets thin. `sections` asks where best to split this made-up artery,
# and the report shows what each split buys.
maxband: 1
name: Coast Highway
units: metric
cycle: {min: 80, max: 110, step: 10}
defaults:
  speed: 60
  speed_limit: 60
  speed_tolerance: 1%
  yellow: 4
  all_red: 1.5
  min_green: {through: 15, left: 5}
  walk: {cross: 6}
  ped_clearance: {cross: 12}

arteries:
  - name: Coast Highway
    directions: northbound
    sections: 3                 # try up to three sections, on one cycle
    signals:
      - {name: Airport Road, green: 48%, left: 14%}
      - {name: Dune Street, distance: 640, green: 64%}
      - {name: Lagoon Drive, distance: 380, green: 60%}
      - {name: Pier Avenue, distance: 720, green: 50%, left: 14%}
      - {name: Anchor Lane, distance: 290, green: 68%}
      - {name: Marina Way, distance: 510, green: 58%}
      - {name: Surf Street, distance: 430, green: 66%}
      - {name: Town Centre, distance: 260, green: 46%, left: 14%}
      - {name: Post Office, distance: 220, green: 62%}
      - {name: Cliff Road, distance: 590, green: 60%}
      - {name: Lighthouse Road, distance: 810, green: 52%, left: 14%}
      - {name: Golf Course, distance: 470, green: 70%}
      - {name: Pine Avenue, distance: 350, green: 63%}
      - {name: Creek Road, distance: 690, green: 55%}
      - {name: Campground, distance: 540, green: 70%}
      - {name: Quarry Road, distance: 310, green: 64%}
      - {name: Bay View, distance: 760, green: 61%}
      - {name: North Junction, distance: 450, green: 49%, left: 14%}

accept:
  - {kind: one-way-band-wider, reason: "Traffic is balanced, so both directions need a band."}
