fx:
  pins:
    USD/AED:
      rate: 3.6725
    USD/AFN:
      rate: 70.35
    USD/CHF:
      rate: 0.8125
    USD/EUR:
      rate: 0.92
    USD/IRR:
      rate: 42105
    USD/NOK:
      rate: 10.5
    USD/TJS:
      rate: 10.92
