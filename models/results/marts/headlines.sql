-- Gives the figures to quote, each beside the baseline, and marks the scenario and the year to
-- quote them for. A row per scenario, horizon and measure.
{% set measures = [
    ('mean_pd', 'firms', 'fraction', 'Mean probability of default'),
    ('expected_defaults', 'firms', 'firms', 'Defaults expected in the next year'),
    ('firms_at_risk', 'firms', 'firms', 'Firms at risk of default'),
    ('debt_at_risk', 'firms', 'amount', 'Debt of the firms at risk'),
    ('share_of_debt_at_risk', 'firms', 'fraction', 'Share of debt owed by firms at risk'),
    ('firms_with_thin_cover', 'firms', 'firms', 'Firms with thin interest cover'),
    ('share_of_debt_with_thin_cover', 'firms', 'fraction', 'Share of debt with thin cover'),
    ('cumulative_impairment', 'lenders', 'amount', 'Credit losses since today'),
    ('capital_ratio', 'lenders', 'fraction', 'Capital ratio of all lenders'),
    ('shortfall', 'lenders', 'amount', 'Capital shortfall'),
    ('lenders_below_requirement', 'lenders', 'lenders', 'Lenders below their requirement'),
    ('provisions', 'value_at_risk', 'amount', 'Expected loss on defaults to a year later'),
    ('economic_capital', 'value_at_risk', 'amount', 'Further loss in a very bad year'),
] -%}

with measures as (
    {% for measure, topic, unit, label in measures %}
        select
            '{{ measure }}' as measure,
            {{ loop.index }} as measure_rank,
            '{{ topic }}' as topic,
            '{{ unit }}' as unit,
            '{{ label }}' as label
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

figures as (
    select
        found.*,
        scenarios.is_baseline
    from {{ ref('headline_values') }} as found
    inner join {{ ref('dim_scenarios') }} as scenarios using (scenario)
    where found.value is not null
),

-- Rounded, so that the last bits of a sum cannot choose between equal years or scenarios.
years as (
    select
        {% for name in [
            'mean_pd', 'share_of_debt_with_thin_cover', 'shortfall', 'capital_ratio',
            'cumulative_impairment',
        ] %}
            max(cast(value as float)) filter (where measure = '{{ name }}') as {{ name }},
        {% endfor %}
        scenario,
        is_baseline,
        horizon
    from figures
    where horizon > 0 or scenario = 'observed'
    group by scenario, is_baseline, horizon
),

-- Losses add up, so lenders are often at their weakest after firms have begun to recover.
scenarios as (
    select
        scenario,
        first(horizon order by mean_pd desc, share_of_debt_with_thin_cover desc, horizon asc)
            as worst_for_firms,
        first(
            horizon order by
                shortfall desc, capital_ratio asc, cumulative_impairment desc, horizon asc
        ) as worst_for_lenders,
        row_number() over (
            order by
                is_baseline desc,
                max(mean_pd) asc nulls first,
                max(share_of_debt_with_thin_cover) asc nulls first,
                scenario asc
        ) as scenario_rank,
        scenario_rank = count(*) over () as is_quoted_scenario
    from years
    group by scenario, is_baseline
)

select
    figures.* exclude (is_baseline),
    measures.* exclude (measure),
    scope.stress_start_year + figures.horizon as fiscal_year,
    max(figures.value) filter (where figures.is_baseline)
        over (partition by figures.horizon, figures.measure) as baseline_value,
    ranges.methods_lowest,
    ranges.methods_highest,
    if(measures.unit = 'amount', settings.currency, null) as currency,
    if(measures.unit = 'amount', cast(settings.amount_multiple as double), null) as amount_multiple,
    scenarios.scenario_rank,
    scenarios.is_quoted_scenario,
    figures.horizon
    = if(measures.topic = 'lenders', scenarios.worst_for_lenders, scenarios.worst_for_firms)
        as is_worst_year,
    {{ is_synthetic() }} as is_synthetic
from figures
inner join measures using (measure)
inner join scenarios using (scenario)
left join {{ ref('headline_ranges') }} as ranges using (scenario, horizon, measure)
cross join {{ ref('run_scope') }} as scope
cross join {{ ref('settings') }} as settings
order by scenarios.scenario_rank, figures.horizon, measures.measure_rank
