models:
  - {name: coverage_of_early_warning, config: {access: protected}}
  - {name: warning_definitions, config: {access: protected}}
  - {name: warning_outcomes, config: {access: protected}}
