# Car hire: a daily rate by class, season and length, with drivers and extras as lists.
# The figures are illustrative. They are no real firm's prices.
tables:
  # Of the rows that fit, the best on the first key wins, then on the second.
  daily:
    keys: [{name: class}, {name: length, match: from}]
    rows:
      - {class: small, length: 1, rate: 42}
      - {class: small, length: 4, rate: 36}
      - {class: small, length: 8, rate: 30}
      - {class: estate, length: 1, rate: 61}
      - {class: estate, length: 4, rate: 54}
      - {class: estate, length: 8, rate: 47}
  seasons:
    keys: [{name: first_day, match: from}]
    rows:
      - {first_day: 2030-06-15, factor: 1.3}
      - {first_day: 2030-09-16, factor: 1}
  equipment:
    keys: [{name: item}]
    rows:
      - {item: child_seat, per_day: 6, most: 45}
      - {item: navigation, per_day: 5, most: 35}

tariffs:
  hire:
    name: Car hire
    currency: CHF
    time_zone: Europe/Zurich
    lock_time: 2h
    facts:
      class: {type: text, one_of: [small, estate], label: Class}
      pickup: {type: time, label: Pickup}
      return: {type: time, label: Return}
      drivers:
        type: list
        label: Drivers
        min: 1
        max: 4
        of:
          age: {type: integer, min: 0, max: 120, label: Age}
      extras:
        type: list
        label: Extras
        default: []
        of:
          item: {type: text, one_of: [child_seat, navigation], label: Item}
          count: {type: integer, min: 1, default: 1, label: How many}

    values:
      length: max(1, ceil((minutes(pickup, return) - 59) / 1440)) # in days, with 59 minutes of grace
      season: seasons(date(pickup)).factor ?? 1 # ?? stands in where no row fits

    charges:
      - {code: backwards, when: return <= pickup, refuse: The return must be after the pickup}
      # Inside any, all, count and sum, .age is the field of each element.
      - {code: too_young, when: "any(drivers, .age < 21)", refuse: Every driver must be 21 or over}
      - code: hire
        label: Hire
        amount: length * daily(class, length).rate * season
      - code: young_drivers
        label: Drivers under 25
        amount: count(drivers, .age < 25) * length * 12
      - code: more_drivers
        label: Further drivers
        amount: (len(drivers) - 1) * min(length, 7) * 8
      - code: extras
        label: Extras
        amount: sum(extras, .count * min(length * equipment(.item).per_day, equipment(.item).most))
      # A promotion comes off here, before the first tax.
      - {code: vat, label: VAT 8.1%, kind: tax, amount: total * 0.081}
      - code: rounding
        label: Rounding to 5 centimes
        total: round(total, 0.05)

    promotions:
      WEEK: {name: A week or more, percent: 10, when: length >= 7}

examples:
  a_weekend:
    tariff: hire
    request:
      facts: {class: small, pickup: "2030-03-08T10:00:00+01:00", return: "2030-03-10T10:45:00+01:00", drivers: [{age: 40}]}
    total: 90.80 # 2 days at 42, and 6.80 of VAT
  summer_holiday:
    tariff: hire
    request:
      promo_code: WEEK
      facts:
        class: estate
        pickup: "2030-07-01T09:00:00+02:00"
        return: "2030-07-11T09:00:00+02:00"
        drivers: [{age: 45}, {age: 23}]
        extras: [{item: child_seat, count: 2}]
    total: 853.25 # (611 + 120 + 56 + 90) less 10%, 63.93 of VAT, and 0.02 of rounding
  too_young:
    tariff: hire
    request:
      facts: {class: small, pickup: "2030-03-08T10:00:00+01:00", return: "2030-03-09T10:00:00+01:00", drivers: [{age: 19}]}
    refused: too_young
