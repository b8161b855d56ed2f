# A food courier's fee, by the basket, the distance, the items and the rush hour.
# The figures are illustrative. They are no real courier's prices.
tariffs:
  courier:
    name: Courier fee
    currency: EUR
    time_zone: Europe/Helsinki # weekday and during go by this clock

    # What each request must tell us. Anything else, or a value out of range, is refused.
    facts:
      basket: {type: number, min: 0, label: Value of the basket}
      metres: {type: integer, min: 0, label: Distance in metres}
      items: {type: integer, min: 1, label: Items}

    # These run from the top. total is the sum of the lines so far.
    charges:
      - code: too_far
        when: metres > 15000
        refuse: We deliver up to 15 km
      - code: distance
        label: Distance
        amount: ceil(metres / 500) # 1 for each 500 m that is begun,
        min: 2 # but at least 2
      - code: small_order
        label: Small order
        when: basket < 10
        amount: 10 - basket
      - code: items
        label: Items past the fourth
        amount: max(0, items - 4) * 0.50
      - code: rush
        label: Friday rush
        when: weekday(at) == "fri" and during(at, "15:00-19:00")
        amount: total * 0.2
      # total sets the running total, and its line is the difference.
      - code: cap
        label: Never more than 15
        total: min(total, 15)
      - code: free
        label: Free from 200
        when: basket >= 200
        total: 0

    # A request names one in promo_code.
    promotions:
      FIRST: {name: First order, percent: 50, per_customer_cap: 1}

# ratecard check runs these, and a draft that breaks one is not published.
examples:
  a_small_basket:
    tariff: courier
    request: {facts: {basket: 7.90, metres: 2235, items: 4}}
    total: 7.10 # 5 + 2.10
  friday_rush:
    tariff: courier
    request: {facts: {basket: 30, metres: 1500, items: 8}, at: "2030-03-08T16:00:00+02:00"}
    total: 6.00 # (3 + 2) * 1.2
  capped:
    tariff: courier
    request: {facts: {basket: 1, metres: 9000, items: 1}}
    total: 15.00
  first_order:
    tariff: courier
    request: {facts: {basket: 30, metres: 2000, items: 1}, promo_code: FIRST, customer_id: c1}
    total: 2.00
  large_basket:
    tariff: courier
    request: {facts: {basket: 200, metres: 5000, items: 12}}
    total: 0
  too_far:
    tariff: courier
    request: {facts: {basket: 30, metres: 15001, items: 1}}
    refused: too_far
