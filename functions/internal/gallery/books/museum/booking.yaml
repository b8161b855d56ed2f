# A museum's tickets, with a family price, free places for a school's adults, and a booking fee.
# The figures are illustrative. They are no real museum's prices.
booking:
  currency: GBP
  time_zone: Europe/London
  facts:
    school: {type: flag, default: false, label: School visit}
    audio_guides: {type: integer, min: 0, default: 0, label: Audio guides}

  products:
    1:
      prices:
        adult: {weekday: 18}
        child: {weekday: 8}

      values:
        adults: heads_of("adult")
        children: heads_of("child")

      # These follow the tickets. dates is how many days are booked.
      charges:
        - {code: closed, when: weekday(first_date) == "mon", refuse: The museum is closed on Mondays}
        - code: family
          label: Family ticket
          when: not school and 1 <= adults <= 2 and children <= 4
          total: min(total, 45 * dates)
        - code: chaperones
          label: One adult free for every 8 pupils
          kind: discount
          when: school
          amount: min(adults, floor(children / 8)) * 18 * dates
        - {code: audio, label: Audio guides, amount: audio_guides * 4 * dates}
        # late puts the promotion before this charge, so that no code lowers the fee.
        - {code: fee, label: Booking fee, late: true, amount: heads * 0.25, max: 2}

  promotions:
    FRIENDS: {name: Friends of the museum, percent: 20, when: not school}

examples:
  a_family:
    kind: booking
    now: 2030-03-01T12:00:00Z
    request:
      product_id: 1
      booking_dates: [2030-03-05]
      customer_breakdown: [{customer_type: adult, count: 2}, {customer_type: child, count: 3}]
      facts: {audio_guides: 2}
    total: 54.25 # 45 in place of 60, 8 for the guides, and 1.25
  a_school:
    kind: booking
    now: 2030-03-01T12:00:00Z
    request:
      product_id: 1
      booking_dates: [2030-03-05]
      customer_breakdown: [{customer_type: adult, count: 4}, {customer_type: child, count: 26}]
      facts: {school: true}
    total: 228.00 # 72 + 208, less 3 adults, and 2
  a_friend:
    kind: booking
    now: 2030-03-01T12:00:00Z
    request: {product_id: 1, booking_dates: [2030-03-05], customer_breakdown: [{customer_type: adult, count: 1}], promo_code: FRIENDS}
    total: 14.65
  monday:
    kind: booking
    now: 2030-03-01T12:00:00Z
    request: {product_id: 1, booking_dates: [2030-03-04], customer_breakdown: [{customer_type: adult, count: 1}]}
    refused: closed
