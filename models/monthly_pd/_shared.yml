models:
  - {name: coverage_of_monthly_pd, config: {access: protected}}
  - {name: monthly_pd_models, config: {access: protected}}
  - {name: monthly_pd_saved, config: {access: protected}}
