models:
  - {name: package_versions, config: {access: protected}}
  - {name: pd_frozen, config: {access: protected}}
  - {name: run_consistency, config: {access: protected}}
  - {name: settings, config: {access: protected}}
  - {name: source_files, config: {access: protected}}
