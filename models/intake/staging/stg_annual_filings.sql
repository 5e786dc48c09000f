-- Makes annual accounts of the filed periods: derives missing accounts, and scales flows to twelve
-- months. A row per firm and fiscal year.
{{ config(materialized='firmstress_view') }}
{% set flows = account_names('flow') %}
with periods as not materialized (
    select * from {{ ref('stg_periods') }}
),

versions as not materialized (
    select
        *,
        -- When these are not reported, they are already inside the lines around them.
        coalesce(other_operating_income, 0) + coalesce(other_operating_gains, 0) as other_items,
        coalesce(discontinued_profit, 0) as after_tax_items
    from {{ ref('stg_versions') }}
),

-- An account that the others determine is filled in. One that they do not stays missing.
completed as not materialized (
    select
        * exclude (other_items, after_tax_items) replace (
            coalesce(equity, total_assets - total_liabilities) as equity,
            coalesce(operating_costs, sales + other_items - operating_profit) as operating_costs,
            coalesce(operating_profit, sales + other_items - operating_costs) as operating_profit,
            coalesce(pretax_profit, net_profit - after_tax_items + taxes) as pretax_profit,
            coalesce(taxes, pretax_profit + after_tax_items - net_profit) as taxes,
            coalesce(net_profit, pretax_profit - taxes + after_tax_items) as net_profit
        ),
        operating_costs is null as has_derived_costs
    from versions
),

-- In a year of several periods: the last, and the earlier ones that it does not overlap.
parts as (
    select
        closing.version_id as closing_id,
        parts.version_id,
        parts.period_end,
        parts.period_months
    from periods as closing
    semi join periods as earlier
        on closing.firm_id = earlier.firm_id
            and closing.fiscal_year = earlier.fiscal_year
            and not earlier.is_last
    inner join periods as parts
        on closing.firm_id = parts.firm_id and closing.fiscal_year = parts.fiscal_year
    where closing.is_last and parts.period_months is not null and (
            parts.is_last
            or {{ months_between('parts.period_end', 'closing.period_end') }}
            >= closing.period_months
        )
),

summed as (
    select
        {% for flow in flows %}
            sum(completed.{{ flow }} order by parts.period_end)
            * (12 / sum(parts.period_months) filter (where completed.{{ flow }} is not null))
                as {{ flow }},
        {% endfor %}
        parts.closing_id
    from parts
    inner join completed on parts.version_id = completed.version_id
    group by parts.closing_id
)

select
    completed.version_id,
    completed.firm_id,
    completed.fiscal_year,
    completed.period_end,
    periods.period_months,
    completed.filed_on,
    completed.is_comparative,
    completed.is_consolidated,
    completed.name,
    completed.sector,
    completed.industry_code,
    completed.{{ account_names('balance') | join(', completed.') }},
    {% for flow in flows %}
        coalesce(summed.{{ flow }}, completed.{{ flow }} * (12 / periods.period_months))
            as {{ flow }},
        completed.{{ flow }} as filed_{{ flow }},
    {% endfor %}
    completed.has_derived_costs,
    least(completed.financial_costs, if(completed.has_derived_costs, 0, completed.operating_costs))
    < 0 as has_negative_costs,
    completed.extras,
    completed.source_file,
    completed.source_row
from completed
inner join periods on completed.version_id = periods.version_id
left join summed on completed.version_id = summed.closing_id
where periods.is_last
