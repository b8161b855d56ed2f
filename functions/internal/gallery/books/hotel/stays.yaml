# A hotel with a city tax by age, a VAT by each night's price, and a fee for pets.
# The figures are illustrative. They are no real hotel's prices, and no real city's taxes.
tables:
  vat:
    keys: [{name: price, match: up_to}]
    rows:
      - {price: 150, rate: 0.10}
      - {rate: 0.20} # the row without a key fits any price

stays:
  facts:
    pets: {type: integer, min: 0, max: 3, default: 0, label: Pets}
    business: {type: flag, default: false, label: Business trip}

  properties:
    harbour:
      name: Harbour Hotel
      time_zone: Europe/Lisbon
      room_types:
        double: {name: Double room, max_occupancy: 4}
      plans:
        flexible:
          name: Flexible
          status: published
          currency: EUR
          channel_scope: [direct]
          refundability: {percent: 100, days_before: 2}
          discounts:
            # Any rule of the pricer's own can have a condition too.
            week: {kind: length_of_stay, nights: 7, percent: 10, when: not business}
          rules:
            any_night: {room_type_id: double, base: 120}
            weekend: {room_type_id: double, priority: 10, base: 160, days: [fri, sat], label: Weekend}

      # These follow the rooms, their discounts and their fees.
      charges:
        - code: saturday_alone
          when: nights == 1 and weekday(arrival) == "sat"
          refuse: A Saturday needs a stay of two nights
        - {code: pets, label: Pets, amount: pets * nights * 15}
        # per works a charge out for each room and night, rounds each, and adds them up.
        - code: vat
          label: VAT
          kind: tax
          per: room_night
          amount: price * vat(price).rate
        - code: city_tax
          label: City tax
          kind: tax
          per: room_night
          when: night_number <= 7 and not business
          amount: count(guests, .age >= 13) * 2

# A stay cannot be in the past, so these say when they are priced.
examples:
  a_family_weekend:
    kind: stay
    now: 2030-03-01T12:00:00Z
    request:
      propertyId: harbour
      channel: direct
      roomTypeIds: [double]
      occupants: [{adults: 2, children: 2, childAges: [8, 14]}]
      stayWindow: {start: 2030-03-07, end: 2030-03-09}
      facts: {pets: 1}
    total: 366.00 # 120 + 160, 30 for the pet, 12 + 32 of VAT, and 12 of city tax
  on_business:
    kind: stay
    now: 2030-03-01T12:00:00Z
    request:
      propertyId: harbour
      channel: direct
      roomTypeIds: [double]
      occupants: [{adults: 1}]
      stayWindow: {start: 2030-03-04, end: 2030-03-06}
      facts: {business: true}
    total: 264.00
  saturday_alone:
    kind: stay
    now: 2030-03-01T12:00:00Z
    request:
      propertyId: harbour
      channel: direct
      roomTypeIds: [double]
      occupants: [{adults: 2}]
      stayWindow: {start: 2030-03-09, end: 2030-03-10}
    refused: saturday_alone
