models:
  - {name: coverage_of_term_structure, config: {access: protected}}
  - {name: term_structure_fits, config: {access: protected}}
  - {name: term_structure_groups, config: {access: protected}}
