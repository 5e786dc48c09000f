models:
  - {name: annual_pd_catalogue, config: {access: protected}}
  - {name: annual_pd_features, config: {access: protected}}
  - {name: annual_pd_models, config: {access: protected}}
  - {name: annual_pd_outcomes, config: {access: protected}}
  - {name: annual_pd_panel, config: {access: protected}}
  - {name: coverage_of_annual_pd, config: {access: protected}}
