models:
  - name: staging_checks
    description: The results of the suites in expectations/staging.
  - name: staging_reports
    description: Writes the quality reports with the checks so far, before the gate can fail.
  - name: staging_gate
    description: Fails when a critical check in `staging_checks` has failed.
  - name: core_checks
    description: The results of the suites in expectations/core.
  - name: core_reports
    description: Writes the quality reports with the checks so far, before the gate can fail.
  - name: core_gate
    description: Fails when a critical check in `core_checks` has failed.
  - name: marts_checks
    description: The results of the suites in expectations/marts.
  - name: marts_reports
    description: Writes the quality reports with the checks so far, before the gate can fail.
  - name: marts_gate
    description: Fails when a critical check in `marts_checks` has failed.
