freight:
  cities:
    hyd:
      name: Hyderabad
      currency: INR
      time_zone: Asia/Kolkata
      service_area:
        lat: [17.1, 17.7]
        lng: [78.1, 78.8]
      vehicles:
        canter_14ft:
          name: Canter, 14 ft
          category: heavy
          rates:
            any:
              base_fare: 1450
              slabs:
                - {from_km: 0, per_km: 50.00}
                - {from_km: 3, per_km: 46.00}
                - {from_km: 10, per_km: 52.00}
                - {from_km: 25, per_km: 35.00}
        eeco:
          name: Eeco
          category: heavy
          rates:
            any:
              base_fare: 280
              slabs:
                - {from_km: 0, per_km: 23.00}
                - {from_km: 3, per_km: 26.00}
                - {from_km: 10, per_km: 31.00}
                - {from_km: 25, per_km: 22.00}
        mini_3w:
          name: Mini three wheeler
          category: mid
          rates:
            any:
              base_fare: 100
              slabs:
                - {from_km: 0, per_km: 9.00}
                - {from_km: 3, per_km: 12.65}
                - {from_km: 10, per_km: 10.00}
                - {from_km: 25, per_km: 7.50}
        pickup_8ft:
          name: Pickup, 8 ft
          category: mid
          rates:
            any:
              base_fare: 300
              slabs:
                - {from_km: 0, per_km: 30.00}
                - {from_km: 3, per_km: 35.00}
                - {from_km: 10, per_km: 33.00}
                - {from_km: 25, per_km: 21.50}
        scooter:
          name: Scooter
          category: small
          two_wheeled: true
          rates:
            any:
              base_fare: 60
              slabs:
                - {from_km: 0, per_km: 4.50}
                - {from_km: 3, per_km: 11.00}
                - {from_km: 10, per_km: 14.00}
                - {from_km: 25, per_km: 9.00}
        tata_407:
          name: Tata 407
          category: heavy
          rates:
            any:
              base_fare: 850
              slabs:
                - {from_km: 0, per_km: 20.00}
                - {from_km: 3, per_km: 24.00}
                - {from_km: 10, per_km: 32.00}
                - {from_km: 25, per_km: 26.00}
        tata_ace:
          name: Tata Ace
          category: mid
          rates:
            any:
              base_fare: 250
              slabs:
                - {from_km: 0, per_km: 26.00}
                - {from_km: 3, per_km: 32.00}
                - {from_km: 10, per_km: 30.80}
                - {from_km: 25, per_km: 20.00}
            evening:
              base_fare: 260
              per_km: 24
        three_wheeler:
          name: Three wheeler
          category: mid
          rates:
            any:
              base_fare: 200
              slabs:
                - {from_km: 0, per_km: 24.00}
                - {from_km: 3, per_km: 30.00}
                - {from_km: 10, per_km: 29.70}
                - {from_km: 25, per_km: 19.00}
        three_wheeler_ev:
          name: Electric three wheeler
          category: mid
          rates:
            any:
              base_fare: 180
              slabs:
                - {from_km: 0, per_km: 19.00}
                - {from_km: 3, per_km: 24.00}
                - {from_km: 10, per_km: 26.50}
                - {from_km: 25, per_km: 20.00}
        two_wheeler:
          name: Two wheeler
          category: small
          two_wheeled: true
          rates:
            any:
              base_fare: 45
              slabs:
                - {from_km: 0, per_km: 3.50}
                - {from_km: 3, per_km: 8.60}
                - {from_km: 10, per_km: 11.50}
                - {from_km: 25, per_km: 7.50}
      zone_types:
        premium_residential: 1.10
        residential_growth: 0.95
      zones:
        adibatla:
          type: residential_growth
          priority: 8
          lat: [17.21, 17.25]
          lng: [78.52, 78.56]
          remote: true
        ameerpet:
          type: residential_dense
          priority: 10
          lat: [17.43, 17.45]
          lng: [78.44, 78.46]
          rates:
            tata_ace:
              any:
                base_fare: 260
                per_km: 28
            two_wheeler:
              any:
                base_fare: 46
                per_km: 7.5
        banjara_hills:
          type: business_cbd
          priority: 18
          lat: [17.4, 17.43]
          lng: [78.42, 78.45]
          demand: 1.15
        charminar:
          type: traditional_commercial
          priority: 14
          lat: [17.35, 17.38]
          lng: [78.46, 78.49]
          rates:
            tata_ace:
              any:
                base_fare: 300
                per_km: 33
        financial_district:
          type: tech_corridor
          priority: 20
          lat: [17.4, 17.44]
          lng: [78.32, 78.37]
          rates:
            tata_ace:
              any:
                base_fare: 290
                per_km: 31
            two_wheeler:
              any:
                base_fare: 48
                per_km: 8.2
        hitec_city:
          type: tech_corridor
          priority: 20
          lat: [17.43, 17.46]
          lng: [78.37, 78.4]
          rates:
            tata_ace:
              any:
                base_fare: 280
                per_km: 30
            two_wheeler:
              any:
                base_fare: 50
                per_km: 8
              morning:
                base_fare: 55
                per_km: 9
              evening:
                base_fare: 52
                per_km: 8.5
        jeedimetla:
          type: industrial
          priority: 12
          lat: [17.5, 17.53]
          lng: [78.44, 78.48]
          fuel_percent: 4
          rates:
            tata_ace:
              any:
                base_fare: 255
                per_km: 27
        jubilee_hills:
          type: premium_residential
          priority: 16
          lat: [17.42, 17.44]
          lng: [78.39, 78.43]
        kompally:
          type: residential_growth
          priority: 8
          lat: [17.53, 17.57]
          lng: [78.47, 78.5]
          remote: true
        orr_west:
          type: outer_ring
          priority: 5
          lat: [17.35, 17.5]
          lng: [78.28, 78.36]
        shamshabad:
          type: airport_logistics
          priority: 15
          lat: [17.22, 17.27]
          lng: [78.4, 78.46]
          special_fee: 50
          demand: 1.6
          rates:
            tata_ace:
              any:
                base_fare: 360
                per_km: 26
      corridors:
        - from: financial_district
          to: ameerpet
          rates:
            two_wheeler:
              morning:
                base_fare: 60
                per_km: 8.5
              afternoon:
                base_fare: 70
                per_km: 12
              evening:
                base_fare: 68
                per_km: 11.5
    town:
      currency: EUR
      time_zone: Europe/Berlin
      service_area:
        geojson: town.geojson
      vehicles:
        van:
          category: mid
          rates:
            any:
              base_fare: 20
              per_km: 2
