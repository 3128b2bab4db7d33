# Three made-up streets that close a loop. Signals with one `id` are one intersection.
maxband: 1
name: Old Town triangle
units: metric
cycle: {min: 70, max: 100}
defaults: {speed: 50, speed_limit: 60, speed_tolerance: 5%, yellow: 3, all_red: 1,
           min_green: {through: 12, left: 4}}

# Optional: the loop is found from the ids, and naming it catches a mistyped one.
loops:
  Old Town: [Union Street, Park Road, County Road]

# At a corner the artery listed first runs first. The two blocks may not total more than the cycle.
arteries:
  - name: Union Street
    weight: 2                   # its bands count double
    signals:
      - {id: A, name: County Road, green: 42%, left: 12%}
      - {name: Library, distance: 520, green: 60%}
      - {id: B, name: Park Road, distance: 340, green: 46%, left: 12%}
      - {name: Bridge Street, distance: 335, green: 62%}

  - name: Park Road
    ratio: 0.7
    signals:
      - {id: B, name: Union Street, green: 42%}
      - {name: School Lane, distance: 395, green: 60%}
      - {id: C, name: County Road, distance: 285, green: 50%}

  - name: County Road
    signals:
      - {id: A, name: Union Street, green: 46%}
      - {name: Depot Street, distance: 430, green: 58%}
      # The 10% left over at this corner is a pedestrian phase.
      - {id: C, name: Park Road, distance: 560, green: 40%}
