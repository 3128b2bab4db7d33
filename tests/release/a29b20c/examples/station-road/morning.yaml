# A variant gives only what differs from its base: here the period, and a sheet of the workbook of splits.
extends: base.yaml
name: Station Road, morning peak
period: 06:30-09:30
cycle: {min: 85, max: 95, current: 90}
arteries:
  - {name: Station Road, signals: splits.xlsx, sheet: Morning}
