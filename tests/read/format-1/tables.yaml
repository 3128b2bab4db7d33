maxband: 1
units: metric
cycle: 100
days: Tue-Wed
timing_plan: PM
layouts:
  arms*.csv:
    header: 2
    columns: {A: intersection}
    words: {Tag: date}
    arms: {A: west, C: east}
    date_order: day-first
defaults: {speed: 50}
arteries:
  - name: Sheet Street
    directions: eastbound
    signals:
      - {name: Oak, timing_sheet: plans.csv, counts: {file: arms.csv, intersection: 1}}
      - {name: Elm, distance: 400, timing_sheet: {file: plans.csv, plan: AM}, counts: {file: arms.csv, intersection: 2}}
