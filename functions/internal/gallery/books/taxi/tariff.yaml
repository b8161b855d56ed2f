# A taxi's fare: a meter, a flat fare to the airport, and surcharges by the hour.
# The figures are illustrative. They are no real city's fares.
tables:
  holidays:
    keys: [{name: day}]
    rows: [{day: 2030-01-01}, {day: 2030-07-04}, {day: 2030-12-25}]

tariffs:
  taxi:
    name: City taxi
    currency: USD
    time_zone: America/Chicago
    lock_time: 5m
    facts:
      miles: {type: number, min: 0, max: 500, label: Miles}
      slow_minutes: {type: number, min: 0, default: 0, label: Minutes standing or in slow traffic}
      route: {type: text, one_of: [meter, airport], default: meter, label: Fare}
      passengers: {type: integer, min: 1, max: 6, default: 1, label: Passengers}
      tolls: {type: number, min: 0, default: 0, label: Tolls}

    values:
      metered: route == "meter"
      # at is the time of the pickup: the request's own, or now.
      workday: weekday(at) not in ["sat", "sun"] and not has(holidays(date(at)))

    charges:
      - {code: flag_fall, label: Initial charge, when: metered, amount: 3.25}
      - code: meter
        label: Distance and time
        when: metered
        amount: floor(miles * 9 + slow_minutes / 0.75) * 0.25 # a unit is a ninth of a mile, or 45 seconds
      - {code: airport, label: Airport flat fare, when: not metered, amount: 48}
      - code: night
        label: Night
        when: metered and during(at, "22:00-05:00") # a window may cross midnight
        amount: 1
      - code: rush
        label: Rush hour
        when: workday and during(at, "16:00-19:00")
        amount: "metered ? 1.50 : 4" # YAML needs the quotes round a colon
      - {code: passengers, label: Extra passengers, amount: (passengers - 1) * 0.50}
      - {code: tolls, label: Tolls, amount: tolls}
      - {code: levy, label: City levy, kind: tax, amount: 0.65}

examples:
  a_short_ride:
    tariff: taxi
    request: {facts: {miles: 2, slow_minutes: 3}, at: "2030-03-04T10:00:00-06:00"}
    total: 9.40 # 3.25 + 22 units + 0.65
  airport_in_the_rush:
    tariff: taxi
    request: {facts: {miles: 17, route: airport, passengers: 3, tolls: 2.80}, at: "2030-03-04T17:30:00-06:00"}
    total: 56.45
  no_rush_on_a_holiday:
    tariff: taxi
    request: {facts: {miles: 1}, at: "2030-07-04T17:30:00-05:00"}
    total: 6.15
  past_midnight:
    tariff: taxi
    request: {facts: {miles: 1}, at: "2030-03-05T00:30:00-06:00"}
    total: 7.15
