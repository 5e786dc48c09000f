-- Computes every feature that an annual PD model may read, beside next year's outcome.
-- A row per firm, fiscal year and sample, which is NULL for an insolvent firm.
{% set profit_to_size = hazard_definitions('firm_years')['net_profit_to_size'] -%}

with firm_years as not materialized (
    select
        *,
        coalesce(left(industry_code, 4), sector) as industry
    from {{ ref('core_firm_years') }}
),

industries as (
    select
        firm_years.fiscal_year,
        firm_years.industry,
        -- With one industry it would be a time series, which a few years cannot identify.
        case
            when count(*) over (partition by firm_years.fiscal_year) > 1
                then round(avg({{ clip(profit_to_size, -1, 1) }}), 9)
        end as industry_profit
    from firm_years
    group by firm_years.fiscal_year, firm_years.industry
),

firms as (
    select distinct on (firm_id)
        firm_id,
        region,
        legal_form
    from {{ ref('stg_firms') }}
    order by source_file, source_row
),

recoveries as (
    select
        firm_id,
        min(recovery_year) as first_year
    from {{ ref('core_insolvency_spells') }}
    group by firm_id
),

economy as (
    select history.* from {{ ref('core_annual_macro') }} as history
    inner join {{ ref('run_scope') }} as scope on history.variable = scope.macro_covariate
),

samples as (
    select
        outcomes.*,
        split.part,
        -- The latest year can also have an outcome, and then has a row in each sample.
        unnest(list_filter([
            case
                when outcomes.outcome is null
                    then if(outcomes.fiscal_year != scope.stress_start_year, 'unlabelled', null)
                when split.part is null then 'out_of_time'
                when settings.frozen_models is not null then 'training_years'
                when split.part = 'test' then 'test'
                else 'cross_validation'
            end,
            if(outcomes.fiscal_year = scope.stress_start_year, 'latest', null)
        ], lambda name: name is not null)) as sample
    from {{ ref('annual_pd_outcomes') }} as outcomes
    cross join {{ ref('run_scope') }} as scope
    cross join {{ ref('settings') }} as settings
    left join {{ ref('annual_pd_split') }} as split
        on outcomes.firm_id = split.firm_id and outcomes.fiscal_year = split.fiscal_year
)

select
    samples.sample,
    samples.sample = 'cross_validation' and samples.part = 'evaluation' as is_evaluation,
    samples.outcome,
    samples.is_in_default,
    this_year.firm_id,
    this_year.fiscal_year,
    this_year.sector,
    firms.region,
    firms.legal_form,
    list_transform(scope.pd_covariates, lambda name: this_year.extras[name]) as covariates,
    economy.value as macro_covariate,
    industries.industry_profit,
    {{ log_of('(this_year.fiscal_year + 1 - year(this_year.founded_on))') }} as log_age,
    coalesce(recoveries.first_year <= this_year.fiscal_year, false) as has_prior_distress,
    {% for name in indicator_definitions() | list + further_definitions() | list %}
        this_year.{{ name }},
    {% endfor %}
    {{ as_columns(monotone_definitions('this_year', 'last_year')) }},
    {{ as_columns(hazard_definitions('this_year', 'last_year')) }},
    {{ as_columns(market_definitions('this_year', 'last_year')) }}
from firm_years as this_year
cross join {{ ref('run_scope') }} as scope
left join firm_years as last_year
    on this_year.firm_id = last_year.firm_id and this_year.fiscal_year = last_year.fiscal_year + 1
left join industries
    on this_year.fiscal_year = industries.fiscal_year and this_year.industry = industries.industry
left join firms on this_year.firm_id = firms.firm_id
left join recoveries on this_year.firm_id = recoveries.firm_id
left join economy on this_year.fiscal_year = economy.year
left join samples
    on this_year.firm_id = samples.firm_id and this_year.fiscal_year = samples.fiscal_year
