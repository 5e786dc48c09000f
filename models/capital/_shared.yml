models:
  - {name: coverage_of_capital, config: {access: protected}}
