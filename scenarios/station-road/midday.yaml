extends: base.yaml
name: Station Road, midday
period: 09:30-15:30
cycle: {min: 75, max: 80, current: 80}
arteries:
  - {name: Station Road, signals: splits.xlsx, sheet: Midday}
