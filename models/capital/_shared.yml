models:
  - {name: capital_basis, config: {access: protected}}
  - {name: coverage_of_capital, config: {access: protected}}
