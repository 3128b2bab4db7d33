# A made-up grid of nine intersections. Its four loops are found from the ids.
maxband: 1
name: Downtown grid
units: us
cycle: {min: 60, max: 90, step: 5}
defaults: {speed: 25, yellow: 3.5, all_red: 1.5, min_green: 10, walk: 7, ped_clearance: 12}

arteries:
  - name: Adams Street
    directions: eastbound
    defaults: {green: 50%}
    signals:
      # `position` only draws the schematic; once for each intersection is enough.
      - {id: A1, name: 1st Avenue, position: {x: 0, y: 0}}
      - {id: A2, name: 2nd Avenue, distance: 900, position: {x: 900, y: 0}}
      - {id: A3, name: 3rd Avenue, distance: 1100, position: {x: 2000, y: 0}}

  - name: Baker Street
    directions: eastbound
    weight: 2                   # the main street
    defaults: {green: 56%}
    signals:
      - {id: B1, name: 1st Avenue, position: {x: 0, y: 1000}}
      - {id: B2, name: 2nd Avenue, distance: 900, position: {x: 900, y: 1000}}
      - {id: B3, name: 3rd Avenue, distance: 1100, position: {x: 2000, y: 1000}}

  - name: Clark Street
    directions: eastbound
    defaults: {green: 50%}
    signals:
      - {id: C1, name: 1st Avenue, position: {x: 0, y: 1850}}
      - {id: C2, name: 2nd Avenue, distance: 900, position: {x: 900, y: 1850}}
      - {id: C3, name: 3rd Avenue, distance: 1100, position: {x: 2000, y: 1850}}

  - name: 1st Avenue
    directions: northbound
    one_way: true
    signals:
      - {id: A1, name: Adams Street, green: 50%}
      - {id: B1, name: Baker Street, distance: 1000, green: 44%}
      - {id: C1, name: Clark Street, distance: 850, green: 50%}

  - name: 2nd Avenue
    directions: northbound
    signals:
      - {id: A2, name: Adams Street, green: 50%}
      - {id: B2, name: Baker Street, distance: 1000, green: 44%}
      - {id: C2, name: Clark Street, distance: 850, green: 50%}

  - name: 3rd Avenue
    directions: southbound
    one_way: true               # listed the way the traffic runs
    signals:
      - {id: C3, name: Clark Street, green: 50%}
      - {id: B3, name: Baker Street, distance: 850, green: 44%}
      - {id: A3, name: Adams Street, distance: 1000, green: 50%}
