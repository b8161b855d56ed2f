booking:
  currency: HKD
  time_zone: Asia/Hong_Kong
  products:
    "106":
      holidays:
        - 10-01
      prices:
        adult:
          weekday: 298
          weekend: 328
        child:
          weekday: 188
        elderly:
          weekday: 188
      time_rules:
        - {name: Summer season, percentage: 10, from: 07-01, through: 08-31}
      special_dates:
        12-31:
          name: New Year's Eve
          prices:
            adult: 588
            child: 288
            elderly: 288
        "2030-02-03":
          pending: true
      package_tiers:
        deluxe_tea_set:
          name: Deluxe tea set
          fixed: 500
          for:
            - adult
        pet:
          name: Pet plan
          absolute: 188
          for:
            - adult
        premium:
          name: Premium
          fixed: 0
      addons:
        tokens-plan-a:
          name: Tokens plan A
          price: 110
        tokens-plan-b:
          name: Tokens plan B
          price: 180
        tokens-plan-c:
          name: Tokens plan C
          price: 400
