format: 1
currency_steps:
  CHF: 0.05
