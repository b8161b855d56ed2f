stays:
  country: AF
  properties:
    prop_dubai_01:
      name: Dubai Creek Hotel
      time_zone: Asia/Dubai
      country: AE
      room_types:
        rt_standard:
          name: Standard room
      plans:
        rate_dubai:
          status: published
          currency: AED
          channel_scope:
            - direct
            - walk_in
            - ota
          refundability:
            percent: 0
          name: Saver
          base_priority: 10
          floor: 100
          rules:
            rru_dubai:
              room_type_id: rt_standard
              base: 399
    prop_kabul_01:
      name: Kabul Garden Hotel
      time_zone: Asia/Kabul
      country: AF
      room_types:
        rt_standard:
          name: Standard room
        rt_suite:
          name: Suite
          max_occupancy: 4
      plans:
        rate_flex:
          status: published
          currency: USD
          channel_scope:
            - direct
            - walk_in
            - ota
          refundability:
            percent: 100
            days_before: 2
          name: Flexible
          base_priority: 10
          floor: 40
          deposit:
            nights: 1
          inclusions:
            - breakfast
          discounts:
            dsc_early:
              kind: advance_purchase
              days: 30
              percent: 5
            dsc_gold:
              kind: loyalty
              tier: gold
              percent: 8
            dsc_late:
              kind: last_minute
              days: 2
              percent: 15
            dsc_week:
              kind: length_of_stay
              nights: 7
              percent: 10
          rules:
            rru_nowruz:
              room_type_id: rt_standard
              from: "2030-03-19"
              through: "2030-03-23"
              priority: 20
              base: 80
              multiplier: 1.5
              surcharge: 5
              label: Nowruz
            rru_std:
              room_type_id: rt_standard
              base: 80
            rru_suite:
              room_type_id: rt_suite
              base: 149.99
              surcharge: 10
            rru_weekend:
              room_type_id: rt_standard
              days:
                - thursday
                - friday
              priority: 10
              base: 80
              multiplier: 1.25
              label: Weekend
        rate_halal:
          status: published
          currency: USD
          channel_scope:
            - direct
          refundability:
            percent: 50
            days_before: 1
          sharia_compliant: true
          name: Halal
          base_priority: 5
          floor: 40
          deposit:
            percent: 20
          inclusions:
            - breakfast
            - airport transfer
          rules:
            rru_halal:
              room_type_id: rt_standard
              base: 85
        rate_saver:
          status: published
          currency: USD
          channel_scope:
            - ota
          refundability:
            percent: 0
          rules:
            rru_saver:
              room_type_id: rt_standard
              base: 69
  taxes:
    tax_municipal:
      name: Municipality fee
      country: AE
      percent: 7
    tax_tourism:
      name: Tourism tax
      country: AF
      amount: 2
      currency: USD
      per: room_night
    tax_vat:
      name: VAT
      country: AF
      percent: 10
      scope:
        - room
        - fee
    tax_vat_ae:
      name: VAT
      country: AE
      percent: 5
      inclusive: true
  fees:
    fee_cleaning:
      name: Cleaning
      property_id: prop_kabul_01
      amount: 12
      currency: USD
      per: stay
    fee_resort:
      name: Resort fee
      property_id: prop_kabul_01
      amount: 3
      currency: USD
      per: room_night
      inclusive: true
  promotions:
    DEEP60:
      percent: 60
    LAST3:
      percent: 20
      usage_cap: 3
    WELCOME10:
      percent: 10
      usage_cap: 1000
