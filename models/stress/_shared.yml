models:
  - {name: coverage_of_stress, config: {access: protected}}
  - {name: stress_pd_bands, config: {access: protected}}
