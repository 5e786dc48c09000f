-- Adds cash flow to the accounts: the first of `cash_flow_measures` that the firm reports.
-- A row per firm and fiscal year.
{{ config(materialized='firmstress_view') }}

-- depends_on: {{ ref('core_gate') }}

with with_options as (
    select
        firm_years.*,
        settings.cash_flow_measures,
        map {
            'operating_cash_flow': firm_years.operating_cash_flow,
            'ebitda': firm_years.operating_profit + firm_years.depreciation,
            'operating_profit': firm_years.operating_profit
        } as options
    from {{ ref('core_firm_years') }} as firm_years
    cross join {{ ref('settings') }} as settings
),

with_measure as (
    select
        *,
        list_filter(cash_flow_measures, lambda measure: options[measure] is not null)[1]
            as cash_flow_measure
    from with_options
)

select
    * exclude (cash_flow_measures, options),
    options[cash_flow_measure] as cash_flow
from with_measure
