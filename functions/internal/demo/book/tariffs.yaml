# The demo tenant's parcel service. The figures are illustrative.
tariffs:
  parcel:
    name: Parcel
    currency: EUR
    time_zone: Europe/Berlin
    facts:
      zone: {type: text, one_of: [near, far], default: near, label: Zone}
      kg: {type: number, min: 0, label: Weight in kg}
      litres: {type: number, min: 0, default: 0, label: Volume in litres}
      express: {type: flag, default: false, label: Next day}
    values:
      billable_kg: max(kg, litres / 5)
    charges:
      - {code: too_heavy, when: billable_kg > 30, refuse: Parcels may weigh up to 30 kg}
      - {code: carriage, label: Carriage, amount: "parcel_prices(zone, billable_kg).price"}
      - {code: express, label: Next day, when: express, amount: total * 0.4, min: 3}
      - {code: vat, label: VAT 19%, kind: tax, amount: total * 0.19}
    promotions:
      SEND10: {percent: 10}

tables:
  parcel_prices:
    keys: [{name: zone}, {name: kg, match: up_to}]
    rows:
      - {zone: near, kg: 2, price: 4.20}
      - {zone: near, kg: 10, price: 8.40}
      - {zone: near, kg: 30, price: 15.90}
      - {zone: far, kg: 2, price: 5.20}
      - {zone: far, kg: 10, price: 10.50}
      - {zone: far, kg: 30, price: 19.90}
