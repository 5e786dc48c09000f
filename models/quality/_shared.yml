models:
  - {name: core_checks, config: {access: protected}}
  - {name: marts_checks, config: {access: protected}}
  - {name: core_gate, config: {access: protected}}
  - {name: marts_gate, config: {access: protected}}
  - {name: staging_gate, config: {access: protected}}
