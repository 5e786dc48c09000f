models:
  - {name: coverage_of_stress, config: {access: protected}}
  - {name: stress_donors, config: {access: protected}}
  - {name: stress_pd_bands, config: {access: protected}}
