-- Makes annual accounts of the filed periods: derives missing accounts, and scales flows to twelve
-- months. A row per firm and fiscal year.
{% set flows = account_names('flow') %}
with periods as (
    select * from {{ ref('stg_periods') }}
),

versions as (
    select
        *,
        -- When these are not reported, they are already inside the lines around them.
        coalesce(other_operating_income, 0) + coalesce(other_operating_gains, 0) as other_items,
        coalesce(discontinued_profit, 0) as after_tax_items
    from {{ ref('stg_versions') }}
),

-- An account that the others determine is filled in. One that they do not stays missing.
completed as (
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

-- The last period and the earlier ones that it does not overlap, scaled to twelve months.
annualised as (
    select
        closing.version_id,
        {% for flow in flows %}
            sum(completed.{{ flow }} order by parts.period_end)
            * (12 / sum(parts.period_months) filter (where completed.{{ flow }} is not null))
                as {{ flow }},
        {% endfor %}
        closing.period_months
    from periods as closing
    inner join periods as parts
        on closing.firm_id = parts.firm_id and closing.fiscal_year = parts.fiscal_year
    inner join completed on parts.version_id = completed.version_id
    where closing.is_last and parts.period_months is not null and (
            parts.is_last
            or {{ months_between('parts.period_end', 'closing.period_end') }}
            >= closing.period_months
        )
    group by closing.version_id, closing.period_months
)

select
    completed.version_id,
    completed.firm_id,
    completed.fiscal_year,
    completed.period_end,
    annualised.period_months,
    completed.filed_on,
    completed.is_comparative,
    completed.is_consolidated,
    completed.name,
    completed.sector,
    completed.industry_code,
    completed.{{ account_names('balance') | join(', completed.') }},
    {% for flow in flows %}
        annualised.{{ flow }},
        completed.{{ flow }} as filed_{{ flow }},
    {% endfor %}
    completed.has_derived_costs,
    least(completed.financial_costs, if(completed.has_derived_costs, 0, completed.operating_costs))
    < 0 as has_negative_costs,
    completed.extras,
    completed.source_file,
    completed.source_row
from annualised
inner join completed on annualised.version_id = completed.version_id
