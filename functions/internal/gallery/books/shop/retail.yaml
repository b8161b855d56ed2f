# A web shop with shipping by weight, free from a threshold, and a deposit on bottles.
# The figures are illustrative. They are no real shop's prices.
tables:
  shipping:
    keys: [{name: method}, {name: kg, match: up_to}]
    rows:
      - {method: standard, kg: 5, price: 4.90}
      - {method: standard, kg: 30, price: 8.90}
      - {method: express, kg: 30, price: 14.90}

retail:
  default_warehouse: main
  facts:
    method: {type: text, one_of: [standard, express, collect], default: standard, label: Delivery}
  # These are given for each line, under items[].facts.
  item_facts:
    kg: {type: number, min: 0, default: 0.5, label: Weight of one in kg}
    bottles: {type: integer, min: 0, default: 0, label: Bottles in one}

  warehouses:
    main:
      currency: EUR
      time_zone: Europe/Vienna
      taxes: [{name: VAT, percent: 20, inclusive: true}]
      values:
        weight: sum(lines, .kg * .quantity)
      charges:
        - code: too_heavy
          when: method != "collect" and weight > 30
          refuse: We ship up to 30 kg. A heavier order can be collected
        - code: deposit
          label: Bottle deposit
          per: line
          amount: bottles * quantity * 0.25 # it has no tax_class, so it is not taxed
        - code: shipping
          label: Shipping
          when: method == "express" or (method == "standard" and subtotal < 60) # subtotal is after discounts
          amount: shipping(method, weight).price
          tax_class: goods # taxed as the goods are

  coupons:
    COLLECT5: {name: Collect and save, percent: 5, when: method == "collect"}
    TEN: {percent: 10}

# A book has no base prices, so these give them as inputs, a line each.
examples:
  a_small_order:
    kind: retail
    request:
      items: [{productId: lemonade, quantity: 2, warehouseId: main, facts: {kg: 3, bottles: 6}}]
    inputs: {items: [{base_price: 8.40}]}
    total: 28.70 # 16.80, 3 of deposit, and 8.90 for 6 kg
  free_shipping:
    kind: retail
    request:
      items: [{productId: kettle, quantity: 1, warehouseId: main}]
    inputs: {items: [{base_price: 64}]}
    total: 64.00
  under_the_threshold_with_a_coupon:
    kind: retail
    request:
      items: [{productId: kettle, quantity: 1, warehouseId: main}]
      couponCode: TEN
    inputs: {items: [{base_price: 64}]}
    total: 62.50 # 57.60 + 4.90
