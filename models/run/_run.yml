models:
  - name: requested_settings
    description: The vars that the user set, unchecked, as YAML.
  - name: settings
    description: One row with every setting, checked and with its default filled in.
  - name: package_versions
    description: The versions of firmstress and of the libraries that its numbers depend on.
  - name: source_files
    description: The files that the source reads, with fingerprints. Writes the demo's files first.
  - name: run_scope
    description: >-
      One row with what the data settles: the definition of default, the starting year and the test
      years.
  - name: user_models
    description: The user's own dbt models that the `models` source reads.
  - name: run_origin
    description: One row that says whether the run's data is synthetic.
  - name: coverage_of_inputs
    description: The rows of `run_coverage` on files and filings.
  - name: coverage_of_labels
    description: The rows of `run_coverage` on default labels.
  - name: coverage_of_warnings
    description: The rows of `run_coverage` on early warning.
  - name: coverage_of_pds
    description: The rows of `run_coverage` on PD models.
  - name: coverage_of_stress
    description: The rows of `run_coverage` on regressions, scenarios and the simulation.
  - name: marts_to_publish
    description: The marts to write as Parquet. Depends on all of them and on the last gate.
  - name: published_marts
    description: Writes the Parquet files, and lists them.
  - name: published_models
    description: Writes the fitted PD models and their cards, and lists them.
  - name: coverage_of_capital
    description: What the hazard models and the capital marts could do.
  - name: coverage_of_registry
    description: What the monthly PD could do.
  - name: coverage_of_intensities
    description: What the forward-intensity models could do.
  - name: run_started
    description: What the tables of this warehouse were last begun with.
  - name: run_fitted
    description: The same, once every model has been fitted.
  - name: run_consistency
    description: Stops a partial build from publishing new tables beside stale ones.
