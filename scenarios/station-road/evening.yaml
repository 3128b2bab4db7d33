extends: base.yaml
name: Station Road, evening peak
period: 15:30-19:00
cycle: {min: 100, max: 110, current: 100}
arteries:
  - {name: Station Road, signals: splits.xlsx, sheet: Evening}
