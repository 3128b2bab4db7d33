# Variable bands (MULTIBAND) on a made-up street that is busiest in the middle: each link and direction
# gets its own band, widest where the traffic is heaviest.
maxband: 1
name: Valley Road, variable bands
units: metric
cycle: {min: 70, max: 100, step: 10}

objective: multiband
multiband:
  power: 2                      # weight each link by (volume ÷ saturation flow) squared
  min_through_band: 10 s        # but keep a band through the whole artery

defaults:
  speed: 50
  yellow: 3.5
  all_red: 1.5
  min_green: 10
  walk: {cross: 6}
  ped_clearance: {cross: 12}
  queue_clearance: volumes      # estimated from the traffic that turns in upstream
  capacities: {outbound: {through: 3600}, inbound: {through: 3600}}

arteries:
  - name: Valley Road
    directions: eastbound
    signals:
      - name: Bypass
        green: 50%
        volumes:
          outbound: {through: 700}
          inbound: {through: 520}
          cross_outbound: {through: 180, left: 60, right: 50}
          cross_inbound: {through: 180, left: 40, right: 70}
      - name: Orchard Way
        distance: 480
        green: 62%
        volumes:
          outbound: {through: 820}
          inbound: {through: 600}
          cross_outbound: {through: 240, left: 90, right: 70}
          cross_inbound: {through: 260, left: 60, right: 110}
      - name: Retail Park
        distance: 350
        green: 55%
        volumes:
          outbound: {through: 1350}
          inbound: {through: 1100}
          cross_outbound: {through: 340, left: 140, right: 120}
          cross_inbound: {through: 340, left: 110, right: 150}
      - name: High Street
        distance: 290
        green: 52%
        volumes:
          outbound: {through: 1420}
          inbound: {through: 1180}
          cross_outbound: {through: 220, left: 80, right: 60}
          cross_inbound: {through: 220, left: 70, right: 90}
      - name: Church Lane
        distance: 540
        green: 64%
        volumes:
          outbound: {through: 900}
          inbound: {through: 760}
          cross_outbound: {through: 120, left: 30, right: 30}
          cross_inbound: {through: 120, left: 20, right: 40}
      - name: Green End
        distance: 610
        green: 66%
        volumes:
          outbound: {through: 560}
          inbound: {through: 480}
          cross_outbound: {through: 100, left: 20, right: 20}
          cross_inbound: {through: 80, left: 20, right: 20}
