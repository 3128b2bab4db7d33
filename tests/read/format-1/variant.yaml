# Frozen, like its base.
extends: base.yaml
arteries:
  - name: Crescent
    signals:
      - {id: B, green: 35%}
