# A charging session: energy by the charger's power and the time of day, and a fee for blocking it.
# The figures are illustrative. They are no real operator's prices.
tables:
  # from takes the greatest power that the charger reaches.
  energy:
    keys: [{name: kw, match: from}]
    rows:
      - {kw: 0, peak: 0.45, off_peak: 0.32}
      - {kw: 50, peak: 0.59, off_peak: 0.49}
      - {kw: 150, peak: 0.74, off_peak: 0.64}

tariffs:
  charging:
    name: Public charging
    currency: EUR
    time_zone: Europe/Amsterdam
    facts:
      kwh: {type: number, min: 0, label: Energy in kWh}
      kw: {type: number, min: 0, label: Power of the charger in kW}
      began: {type: time, label: Plugged in}
      ended: {type: time, label: Charging ended}
      unplugged: {type: time, optional: true, label: Unplugged}
      member: {type: flag, default: false, label: Member}

    values:
      # The energy is taken to flow evenly. Thirds and sevenths stay exact until a line is rounded.
      peak_share: minutes(began, ended, "07:00-22:00") / minutes(began, ended)
      idle: minutes(ended, unplugged ?? ended, "07:00-22:00") # nobody has to move a car at night

    charges:
      - {code: no_session, when: ended <= began, refuse: Charging must end after it starts}
      - {code: start, label: Starting fee, when: not member, amount: 0.50}
      - {code: peak, label: Energy by day, amount: kwh * peak_share * energy(kw).peak}
      - {code: off_peak, label: Energy by night, amount: kwh * (1 - peak_share) * energy(kw).off_peak}
      - code: idle
        label: Blocking the charger
        amount: max(0, idle - 30) * 0.10
        max: 12
      - {code: vat, label: VAT 21%, kind: tax, included: true, amount: total * 21 / 121}

examples:
  a_fast_stop:
    tariff: charging
    request: {facts: {kwh: 41.3, kw: 150, began: "2030-03-04T12:00:00+01:00", ended: "2030-03-04T12:25:00+01:00"}}
    total: 31.06 # 0.50 + 30.562
  overnight:
    tariff: charging
    request:
      facts:
        kwh: 30
        kw: 11
        member: true
        began: "2030-03-04T21:00:00+01:00"
        ended: "2030-03-05T00:00:00+01:00"
        unplugged: "2030-03-05T08:00:00+01:00"
    total: 13.90 # 10 kWh by day, 20 by night, and 30 minutes of blocking
