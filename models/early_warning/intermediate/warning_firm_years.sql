-- Adds cash flow to the accounts: the first of `cash_flow_measures` that the firm reports.
-- A row per firm and fiscal year.
{{ config(materialized='firmstress_view') }}

-- depends_on: {{ ref('core_gate') }}

{% set amount -%}
    case measure
        when 'operating_cash_flow' then operating_cash_flow
        when 'ebitda' then operating_profit + depreciation
        when 'operating_profit' then operating_profit
    end
{%- endset %}

with with_measure as (
    select
        firm_years.*,
        list_filter(settings.cash_flow_measures, lambda measure: {{ amount }} is not null)[1]
            as measure
    from {{ ref('core_firm_years') }} as firm_years
    cross join {{ ref('settings') }} as settings
)

select
    * exclude (measure),
    measure as cash_flow_measure,
    {{ amount }} as cash_flow
from with_measure
