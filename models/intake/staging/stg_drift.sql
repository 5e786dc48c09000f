-- Compares each vintage's number of firms, shares reporting an account and median ratios with the
-- vintage before. A row per vintage and measure.
{% set definitions = indicator_definitions('accounts') -%}
{%- set ratios = [
    'log_assets', 'asset_turnover', 'operating_margin', 'roa', 'debt_to_assets', 'interest_cover',
] -%}
{%- set covered = [
    'sales', 'operating_profit', 'net_profit', 'financial_costs', 'financial_debt', 'cash',
] -%}

with accounts as (
    select * from {{ ref('stg_accounts') }}
),

profiles as (
    select
        fiscal_year as vintage,
        'firms' as kind,
        'firms' as measure,
        count(*) as firms,
        cast(count(*) as double) as value,
        cast(count(*) as double) as scale
    from accounts
    group by fiscal_year
    {% for account in covered %}
        union all
        select
            fiscal_year as vintage,
            'share_reporting' as kind,
            '{{ account }}' as measure,
            count(*) as firms,
            count({{ account }}) / count(*) as value,
            1 as scale
        from accounts
        group by fiscal_year
    {% endfor %}
    {% for name in ratios %}
        union all
        select
            fiscal_year as vintage,
            'median' as kind,
            '{{ name }}' as measure,
            count({{ definitions[name] }}) as firms,
            median({{ definitions[name] }}) as value,
            quantile_cont({{ definitions[name] }}, 0.75)
            - quantile_cont({{ definitions[name] }}, 0.25) as scale
        from accounts
        group by fiscal_year
    {% endfor %}
)

select
    vintage,
    kind,
    measure,
    value,
    lag(vintage) over by_vintage as previous_vintage,
    lag(value) over by_vintage as previous_value,
    -- Among a handful of firms, any one of them moves these numbers.
    case
        when lag(firms) over by_vintage >= 30 and (firms >= 30 or kind = 'firms')
            then (value - lag(value) over by_vintage) / nullif(lag(scale) over by_vintage, 0)
    end as shift
from profiles
window by_vintage as (partition by kind, measure order by vintage)
