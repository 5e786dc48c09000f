-- Takes each headline figure from the mart that holds it, and counts whom it covers.
-- A row per scenario, horizon and measure. Without a scenario, today's are under `observed`.
{% set of_pds = [
    'mean_pd', 'expected_defaults', 'firms_at_risk', 'debt_at_risk', 'share_of_debt_at_risk',
] -%}
{% set with_interval = ['mean_pd', 'firms_at_risk', 'debt_at_risk'] -%}

with summary as (
    select
        *,
        {{ ratio('debt_at_risk', 'total_debt') }} as share_of_debt_at_risk
    from {{ ref('stress_summary') }}
    where sector = 'all'
),

current_firms as (
    select
        firms.financial_debt,
        pds.pd,
        cast(pds.is_at_risk as integer) as at_risk
    from {{ ref('core_firm_years') }} as firms
    inner join {{ ref('run_scope') }} as scope on firms.fiscal_year = scope.stress_start_year
    left join {{ ref('firm_pds') }} as pds
        on firms.firm_id = pds.firm_id and pds.is_champion and pds.sample = 'latest'
),

today as (
    select
        count(pd) as firms,
        count(financial_debt) as firms_with_debt,
        avg(pd) as mean_pd,
        sum(pd) as expected_defaults,
        sum(at_risk) as firms_at_risk,
        sum(at_risk * financial_debt) as debt_at_risk,
        {{ ratio('sum(at_risk * financial_debt)', 'sum(financial_debt)') }} as share_of_debt_at_risk
    from current_firms
    where pd is not null and not exists (select 1 from summary)
),

cover as (
    select
        debts.* replace (coalesce(debts.horizon, 0) as horizon),
        summary.share_of_debt_with_thin_cover,
        summary.share_of_debt_with_thin_cover_lower,
        summary.share_of_debt_with_thin_cover_upper
    from {{ ref('debt_at_risk') }} as debts
    cross join {{ ref('run_scope') }} as scope
    left join summary on debts.scenario = summary.scenario and debts.horizon = summary.horizon
    where debts.sector = 'all' and debts.country = 'all' and debts.year >= scope.stress_start_year
    qualify summary.horizon is not null
        or (debts.year = scope.stress_start_year and count(summary.horizon) over () = 0)
),

of_firms as (
    {% for name in of_pds %}
        select
            scenario,
            horizon,
            '{{ name }}' as measure,
            cast({{ name }} as double) as value,
            {% if name in with_interval %}
                {{ name }}_lower as value_lower,
                {{ name }}_upper as value_upper,
            {% endif %}
            firms as counted,
            'stress_summary' as source_mart
        from summary
        union all by name
        select
            'observed' as scenario,
            0 as horizon,
            '{{ name }}' as measure,
            {{ name }} as value,
            {{ 'firms_with_debt' if 'debt' in name else 'firms' }} as counted,
            'firm_pds' as source_mart
        from today
        union all by name
    {% endfor %}
    select
        scenario,
        horizon,
        'firms_with_thin_cover' as measure,
        expected_firms_at_risk as value,
        firms_with_known_cover as counted,
        'debt_at_risk' as source_mart
    from cover
    union all by name
    select
        scenario,
        horizon,
        'share_of_debt_with_thin_cover' as measure,
        if(scenario = 'observed', share_of_debt_at_risk, share_of_debt_with_thin_cover) as value,
        share_of_debt_with_thin_cover_lower as value_lower,
        share_of_debt_with_thin_cover_upper as value_upper,
        firms_with_known_cover_and_debt as counted,
        if(scenario = 'observed', 'debt_at_risk', 'stress_summary') as source_mart
    from cover
),

lenders as (
    select
        scenario,
        horizon,
        count(shortfall) as counted,
        count(*) - count(shortfall) as left_out,
        sum(cast(shortfall > 0 as integer)) as lenders_below_requirement
    from {{ ref('lender_paths') }}
    where lender_id != 'all'
    group by scenario, horizon
    -- Capital that is known only for the whole system leaves no lender out.
    having count(shortfall) > 0
),

system as (
    select
        paths.*,
        lenders.* exclude (scenario, horizon)
    from {{ ref('lender_paths') }} as paths
    left join lenders using (scenario, horizon)
    where paths.lender_id = 'all'
)

select
    *,
    (select count(*) from current_firms) - counted as left_out
from of_firms
union all by name
select
    scenario,
    horizon,
    'cumulative_impairment' as measure,
    cumulative_impairment as value,
    'lender_paths' as source_mart
from system
where scenario != 'observed'
{% for name in ['capital_ratio', 'shortfall', 'lenders_below_requirement'] %}
    union all by name
    select
        scenario,
        horizon,
        '{{ name }}' as measure,
        {{ name }} as value,
        counted,
        left_out,
        'lender_paths' as source_mart
    from system
{% endfor %}
{% for name in ['provisions', 'economic_capital'] %}
    union all by name
    select
        scenario,
        horizon,
        '{{ name }}' as measure,
        {{ name }} as value,
        {% if name == 'provisions' %}
            provisions_lower as value_lower,
            provisions_upper as value_upper,
        {% endif %}
        'bank_capital' as source_mart
    from {{ ref('bank_capital') }}
    where lender_id = 'all' and method = 'book_vasicek'
{% endfor %}
