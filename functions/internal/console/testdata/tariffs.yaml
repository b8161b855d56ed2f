# A tariff with every type of fact, and one whose facts have awkward names and labels.
tariffs:
  hire:
    name: Van hire
    currency: USD
    time_zone: America/New_York
    facts:
      km: { type: number, min: 0, max: 500, label: Distance }
      helpers: { type: integer, default: 1 }
      note: { type: text, optional: true }
      size: { type: text, one_of: [small, large], default: small }
      share: { type: number, one_of: [0.5, 0.50000000000000000001], optional: true }
      insured: { type: flag, default: true }
      pickup: { type: time, min: "2030-01-01T05:00:00Z" }
      back: { type: date, default: "2030-03-10", label: Return }
      rooms:
        type: list
        min: 1
        max: 3
        of:
          floor: { type: integer, min: 0 }
          boxes:
            type: list
            default: []
            of:
              things: { type: list, of: { kg: { type: number, max: 50, label: Weight } } }
    values:
      load: sum(rooms, .floor * sum(.boxes, sum(.things, .kg)))
    charges:
      - { code: too_heavy, when: load > 1000, refuse: The van cannot carry so much }
      - { code: distance, amount: km * 2 }
      - { code: past_100_km, when: km > 100, amount: 7 }
      - { code: helpers, amount: helpers * 30 }
      - { code: fragile, when: (note ?? "") == "glass", amount: 11 }
      - { code: large, when: size == "large", amount: 50 }
      - { code: share, when: (share ?? 0) > 0.5, amount: 13 }
      - { code: insurance, when: insured, amount: 19 }
      - { code: hour, amount: hour(pickup) }
      - { code: wait, amount: "max(0, minutes(at, pickup))" }
      - { code: days, amount: "days(date(pickup), back) * 40" }
      - { code: stairs, amount: load }
    promotions:
      HALF: { percent: 50, per_customer_cap: 1 }
  odd:
    name: <b class=made>Odd</b>
    currency: USD
    time_zone: UTC
    facts:
      __proto__: { type: number, label: <b class=made>proto</b> }
      constructor: { type: number }
      id: { type: number }
      promo_code: { type: number, label: Own code }
      km: { type: text, one_of: [<b class=made>far</b>], optional: true }
      facts:
        {
          type: list,
          min: 1,
          label: <img class=made src=x> WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW,
          of: { __proto__: { type: number, label: Inner } },
        }
    charges:
      - code: all
        label: <b class=made>sum</b>
        amount: __proto__ + constructor + id + promo_code + sum(facts, .__proto__)
      - { code: far, when: (km ?? "") == "<b class=made>far</b>", amount: 1 }
