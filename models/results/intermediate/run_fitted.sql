-- Copies the fingerprint in `run_started` once every model has been fitted, which tells a later
-- partial build that the last whole build got that far. One row.
-- depends_on: {{ ref('classifier_performance') }}
-- depends_on: {{ ref('firm_pds') }}
-- depends_on: {{ ref('pd_drivers') }}
-- depends_on: {{ ref('model_validation') }}
-- depends_on: {{ ref('regression_coefficients') }}
-- depends_on: {{ ref('sector_sensitivities') }}
-- depends_on: {{ ref('stress_backtests') }}
-- depends_on: {{ ref('frailty_estimates') }}
-- depends_on: {{ ref('portfolio_backtests') }}
-- depends_on: {{ ref('default_rate_distributions') }}
-- depends_on: {{ ref('capital_basis') }}
-- depends_on: {{ ref('pd_term_structure') }}
-- depends_on: {{ ref('monthly_pds') }}
-- depends_on: {{ ref('monthly_model_performance') }}
-- depends_on: {{ ref('sector_thresholds') }}

{{ config(post_hook='{{ firmstress.drop_former_tables() }}') }}

select * from {{ ref('run_started') }}
