delivery:
  currency: IDR
  time_zone: Asia/Jakarta
  lock_time: 20m
  weather:
    rain: 1.25
  defaults:
    base_fee: 5000
    per_km: 2000
    floor: 5000
    ceiling: 75000
    peak:
      hours:
        - 07:00-09:00
        - 11:30-13:30
        - 17:00-20:00
      factor: 1.2
  areas:
    area_city_01:
      experiment:
        salt: dearer
        variants:
          - {name: control, weight: 50}
          - {name: dearer, weight: 50, base_fee: 6500, per_km: 2600}
    area_jkt_01: {}
    area_jkt_02:
      base_fee: 4000
      per_km: 2100
      floor: 5000
      cap: 2.5
      peak:
        hours:
          - 09:00-11:00
        factor: 1.1
      charge_peak: true
      surge:
        tiers:
          - {from: 1.5, multiplier: 1.3, name: Busy}
        rise: 1m
    area_live_01:
      surge:
        rise: 1s
        fall: 2s
    area_remote_01:
      base_multiplier: 1.2
      ceiling: 90000
    area_trial_01:
      experiment:
        variants:
          - {name: control, weight: 80}
          - {name: treatment, weight: 20, per_km: 1800}
