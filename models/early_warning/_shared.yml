models:
  - {name: coverage_of_early_warning, config: {access: protected}}
