# A car park: dearer by day than by night, with a free quarter of an hour and a daily cap.
# The figures are illustrative. They are no real car park's prices.
tariffs:
  parking:
    name: Station car park
    currency: GBP
    time_zone: Europe/London
    facts:
      entered: {type: time, label: Entry}
      left: {type: time, label: Exit}
      blue_badge: {type: flag, default: false, label: Blue badge}

    # These are real minutes, so a night when the clocks change is an hour longer or shorter.
    values:
      stay: minutes(entered, left)
      by_day: minutes(entered, left, "08:00-18:00")

    charges:
      - {code: backwards, when: stay < 0, refuse: The exit must not be before the entry}
      - {code: day, label: "Day, 08:00 to 18:00", amount: ceil(by_day / 30) * 1.20}
      - {code: night, label: Night, amount: ceil((stay - by_day) / 60) * 0.50}
      - code: daily_cap
        label: At most 18 for each 24 hours
        total: min(total, ceil(stay / 1440) * 18)
      - {code: grace, label: First 15 minutes, when: stay <= 15, total: 0}
      - {code: badge, label: Blue badge, kind: discount, when: blue_badge, amount: total / 2}
      # The prices contain their VAT, so this is listed but not added.
      - {code: vat, label: VAT 20%, kind: tax, included: true, amount: total * 20 / 120}

examples:
  an_evening_out:
    tariff: parking
    request: {facts: {entered: "2030-03-04T17:10:00Z", left: "2030-03-04T22:30:00Z"}}
    total: 4.90 # 2 half hours by day, and 5 hours by night
  dropping_off:
    tariff: parking
    request: {facts: {entered: "2030-03-04T09:00:00Z", left: "2030-03-04T09:15:00Z"}}
    total: 0
  the_clocks_go_forward:
    tariff: parking
    request: {facts: {entered: "2030-03-30T22:00:00Z", left: "2030-03-31T07:00:00+01:00"}}
    total: 4.00 # 8 hours, not 9
  two_days_with_a_badge:
    tariff: parking
    request: {facts: {entered: "2030-03-04T08:00:00Z", left: "2030-03-05T18:00:00Z", blue_badge: true}}
    total: 18.00
