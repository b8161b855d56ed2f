# A parcel's carriage, by its zone and its weight, with a spreadsheet of prices.
# The figures are illustrative. They are no real carrier's prices.
tables:
  # The longest prefix that fits wins. The row without one fits every other postcode.
  zones:
    keys: [{name: postcode, match: prefix}]
    rows:
      - {postcode: "1", zone: near}
      - {postcode: "0", zone: near} # leading zeros count, so quote them
      - {postcode: "18565", zone: island}
      - {postcode: "2598", zone: island}
      - {zone: far}
  # up_to takes the first band that the weight fits in. The file can be xlsx too.
  carriage:
    keys: [{name: zone}, {name: kg, match: up_to}]
    file: tables/carriage.csv

tariffs:
  parcel:
    name: Parcel
    currency: EUR
    time_zone: Europe/Berlin
    lock_time: 1h
    facts:
      postcode: {type: text, label: Postcode}
      kg: {type: number, min: 0, label: Weight in kg}
      litres: {type: number, min: 0, default: 0, label: Volume in litres}
      express: {type: flag, default: false, label: Next day}
      insured_value: {type: number, min: 0, max: 5000, optional: true, label: Value to insure}

    # A value is a formula with a name.
    values:
      billable_kg: max(kg, litres / 5) # a bulky parcel pays by its volume
      zone: zones(postcode).zone

    charges:
      - code: too_heavy
        when: not has(carriage(zone, billable_kg))
        refuse: Parcels may weigh up to 30 kg, or 10 kg to the islands
      - code: carriage
        label: Carriage
        amount: carriage(zone, billable_kg).price
      - code: fuel
        label: Fuel surcharge
        amount: line("carriage") * 0.05
      - code: express
        label: Next day
        when: express
        amount: line("carriage") * 0.4
        min: 3
      - code: insurance
        label: Insurance
        amount: ceil((insured_value ?? 0) / 500) * 2 # ?? stands in for a fact that is left out
      - code: vat
        label: VAT 19%
        kind: tax
        amount: total * 0.19

examples:
  a_book_to_berlin:
    tariff: parcel
    request: {facts: {postcode: "10115", kg: 1.2}}
    total: 5.25 # 4.20 + 0.21, and 0.84 of VAT
  bulky_and_urgent:
    tariff: parcel
    request: {facts: {postcode: "80331", kg: 2, litres: 40, express: true, insured_value: 600}}
    total: 22.88 # as 8 kg: 10.50 + 0.53 + 4.20 + 4, and 3.65 of VAT
  heavy_to_an_island:
    tariff: parcel
    request: {facts: {postcode: "25980", kg: 12}}
    refused: too_heavy
