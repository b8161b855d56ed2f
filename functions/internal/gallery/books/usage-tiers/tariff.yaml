# A month of an online service: calls in graduated slabs, seats by volume, and a minimum.
# The figures are illustrative. They are no real service's prices.
tables:
  # graduated charges each slab's share at that slab's own rate.
  call_slabs:
    keys: [{name: calls, match: from}]
    rows:
      - {calls: 0, rate: 0}
      - {calls: 10000, rate: 0.002}
      - {calls: 1000000, rate: 0.0005}
  # A plain look-up gives one rate for the whole quantity.
  seat_prices:
    keys: [{name: seats, match: from}]
    rows:
      - {seats: 1, price: 12}
      - {seats: 20, price: 10}
      - {seats: 100, price: 8}
  sales_tax:
    keys: [{name: state}]
    rows:
      - {state: TX, rate: 0.066}
      - {state: WA, rate: 0.101}

tariffs:
  usage:
    name: Monthly usage
    currency: USD
    time_zone: UTC
    lock_time: 1d
    facts:
      calls: {type: integer, min: 0, label: API calls}
      seats: {type: integer, min: 1, label: Seats}
      gigabytes: {type: number, min: 0, default: 0, label: Storage in GB}
      credit: {type: number, min: 0, default: 0, label: Credit on the account}
      state: {type: text, label: State}

    charges:
      - code: seats
        label: Seats
        amount: seats * seat_prices(seats).price
      - code: calls
        label: API calls
        amount: graduated(call_slabs, calls)
      - code: storage
        label: Storage, by 100 GB
        amount: ceil(gigabytes, 100) * 0.023
      - code: minimum
        label: Monthly minimum
        total: max(total, 25)
      # A discount never takes the total below zero.
      - {code: credit, label: Credit, kind: discount, amount: credit}
      - code: sales_tax
        label: Sales tax
        kind: tax
        amount: total * (sales_tax(state).rate ?? 0)

examples:
  a_busy_month:
    tariff: usage
    request: {facts: {calls: 2500000, seats: 25, gigabytes: 130, state: TX}}
    total: 3181.58 # 250, 1980 + 750 for the calls, 4.60, and 196.98 of tax
  quiet_month:
    tariff: usage
    request: {facts: {calls: 9000, seats: 1, state: OR}}
    total: 25.00
  with_more_credit_than_charges:
    tariff: usage
    request: {facts: {calls: 9000, seats: 1, credit: 100, state: WA}}
    total: 0
