name: firmstress
version: "0.1.0"
profile: firmstress
require-dbt-version: [">=1.11.0", "<1.12.0"]

test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false

# Settings go under `vars:` here, or on the command line. See docs/settings.md.

on-run-end: "{{ firmstress.print_summary(results) }}"

seeds:
  firmstress:
    +schema: internal

models:
  firmstress:
    +materialized: table
    +schema: internal
    +post-hook: "{{ firmstress.stop_on_reported_problem() }}"
    input:
      +materialized: view
      +contract: {enforced: true}
    quality:
      core_checks:
        +post-hook: "{{ firmstress.record_checks('core') }}"
      marts_checks:
        +post-hook: "{{ firmstress.record_checks('marts') }}"
    marts:
      +schema: null
      +access: public
      +contract: {enforced: true}
