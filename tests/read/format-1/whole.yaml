maxband: 1
units: metric
cycle: 60
report: {pdf: whole}
defaults: {speed: 50, green: 50%, yellow: 4, all_red: 1}
arteries:
  - name: Whole Street
    directions: eastbound
    signals:
      - {name: Oak}
      - {name: Elm, distance: 400}
