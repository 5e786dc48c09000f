models:
  - {name: coverage_of_hazard, config: {access: protected}}
  - {name: hazard_estimates, config: {access: protected}}
