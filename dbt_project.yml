name: firmstress
version: "0.1.0"
profile: firmstress
require-dbt-version: [">=1.11.0", "<1.12.0"]

test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false

# A comment would be rendered for each connection, and DuckDB has no history to show it in.
query-comment: null

# Settings go under `vars:` here, or on the command line. See docs/run.md.

on-run-start: "{{ firmstress.drop_other_kinds() }}{{ firmstress.record_request() }}"
on-run-end: "{{ firmstress.print_summary(results) }}"

seeds:
  firmstress:
    +schema: internal
    +post-hook: "{{ firmstress.log_step() }}"

models:
  firmstress:
    +materialized: firmstress_table
    +schema: internal
    # Other capabilities may read a mart, or a model that `_shared.yml` lists.
    +access: private
    run: {+group: run, +tags: run}
    intake:
      +group: intake
      +tags: intake
      input:
        +materialized: firmstress_view
        +contract: {enforced: true}
      marts: &marts
        +schema: null
        +access: public
        +contract: {enforced: true}
    quality:
      +group: quality
      +tags: quality
      intermediate:
        core_checks:
          +post-hook: "{{ firmstress.record_checks('core', this) }}"
        marts_checks:
          +post-hook: "{{ firmstress.record_checks('marts', this) }}"
      marts: *marts
    firms: {+group: firms, +tags: firms, marts: *marts}
    early_warning: {+group: early_warning, +tags: early_warning, marts: *marts}
    annual_pd: {+group: annual_pd, +tags: annual_pd, marts: *marts}
    hazard: {+group: hazard, +tags: hazard, marts: *marts}
    monthly_pd: {+group: monthly_pd, +tags: monthly_pd, marts: *marts}
    scenario: {+group: scenario, +tags: scenario, marts: *marts}
    term_structure: {+group: term_structure, +tags: term_structure, marts: *marts}
    stress: {+group: stress, +tags: stress, marts: *marts}
    capital: {+group: capital, +tags: capital, marts: *marts}
    results: {+group: results, +tags: results, marts: *marts}
