models:
  - {name: coverage_of_stress, config: {access: protected}}
