retail:
  default_warehouse: WH001
  warehouses:
    WH001:
      currency: USD
      time_zone: America/Chicago
      taxes: [{name: Sales tax, percent: 8.25}]
    WH_DE:
      currency: EUR
      time_zone: Europe/Berlin
      taxes: [{name: VAT, percent: 19, inclusive: true}]
    WH_QC:
      currency: CAD
      time_zone: America/Toronto
      taxes:
        - {name: GST, percent: 5, inclusive: true}
        - {name: QST, percent: 9.975, inclusive: true}
    WH_JP:
      currency: JPY
      time_zone: Asia/Tokyo
      taxes: [{name: Consumption tax, percent: 10}]
    WH_KW:
      currency: KWD
      time_zone: Asia/Kuwait

  customer_tiers:
    promo_001: {name: Premium Customer Discount, tiers: [premium], categories: [laptops], percent: 10}

  bulk_discounts:
    laptops:
      name: Buy 2+ Laptops
      categories: [laptops]
      currency: USD
      breaks: [{min_quantity: 2, off_each: 50}]

  dynamic_rules:
    low_stock:
      name: Low stock
      rule_type: inventory_based
      priority: 30
      warehouse_id: WH001
      conditions:
        stock_level: {operator: lt, value: 10}
      actions:
        price_adjustment: {type: percentage_increase, value: 5}
    high_demand:
      name: High demand
      rule_type: demand_based
      priority: 20
      warehouse_id: WH001
      conditions:
        view_count_24h: {operator: gt, value: 1000}
        conversion_rate: {operator: gt, value: 0.05}
      actions:
        price_adjustment: {type: percentage_increase, value: 3}
    weekend_evenings:
      name: Weekend evening
      rule_type: time_based
      priority: 10
      warehouse_id: WH001
      conditions:
        time_range: {start: "18:00", end: "22:00"}
        days: [friday, saturday]
      actions:
        price_adjustment: {type: percentage_decrease, value: 10}

  coupons:
    SAVE20: {percent: 20, min_spend: 5000, currency: USD}
    TEN: {percent: 10}
    FREE: {percent: 100}
    OFF15: {amount: 15, currency: USD}
    OFF500: {amount: 500, currency: USD}
    ONCE: {percent: 10, usage_cap: 1}
    B2G1: {buy: 2, get_free: 1}
    SPRING: {percent: 25, effective_to: 2030-03-10}
