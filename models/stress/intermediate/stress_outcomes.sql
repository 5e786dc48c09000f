-- Measures what the firms of each backtest origin went on to do, and the forecast that nothing
-- changes. A row per origin, horizon, indicator and percentile.
{%- set ratios = charted_ratios() %}
{%- set fragility = ['financial_debt', 'low_cover', 'thin_cover', 'debt_with_thin_cover'] %}

with firms as (
    select
        origins.firm_id,
        origins.fiscal_year,
        {% for name in ratios %}
            origins.{{ name }},
        {% endfor %}
        {{ observed_fragility('origins') }}
    from {{ ref('stress_origins') }} as origins
    where origins.exclusion is null
),

pairs as (
    select
        opening.fiscal_year as origin,
        later.fiscal_year - opening.fiscal_year as horizon,
        {% for name in ratios + fragility %}
            opening.{{ name }} as opening_{{ name }},
            later.{{ name }} as later_{{ name }},
        {% endfor %}
        opening.firm_id
    from firms as opening
    inner join firms as later
        on opening.firm_id = later.firm_id
            and later.fiscal_year - opening.fiscal_year between 1 and 2
),

long as (
    select
        origin,
        horizon,
        unnest({{ ratios }}) as indicator,
        {% for side in ['opening', 'later'] %}
            unnest([
                {% for name in ratios %}
                    {{ side }}_{{ name }},
                {% endfor %}
            ]) as {{ side }}_value,
        {% endfor %}
        firm_id
    from pairs
),

compared as (
    select * from long
    where opening_value is not null and later_value is not null
),

percentiles as (
    select
        origin,
        horizon,
        indicator,
        count(*) as firms,
        unnest([10, 25, 50, 75, 90]) as percentile,
        unnest(quantile_cont(later_value, [0.1, 0.25, 0.5, 0.75, 0.9])) as observed,
        unnest(quantile_cont(opening_value, [0.1, 0.25, 0.5, 0.75, 0.9])) as unchanged
    from compared
    group by origin, horizon, indicator
),

thin_cover as (
    select
        origin,
        horizon,
        'share_of_debt_with_thin_cover' as indicator,
        count(*) as firms,
        {{ ratio('sum(later_debt_with_thin_cover)', 'sum(later_financial_debt)') }} as observed,
        {{ ratio('sum(opening_debt_with_thin_cover)', 'sum(opening_financial_debt)') }} as unchanged
    from pairs
    where opening_thin_cover is not null and later_thin_cover is not null
    group by origin, horizon
),

low_cover as (
    select
        origin,
        horizon,
        'share_of_firms_with_low_cover' as indicator,
        count(*) as firms,
        avg(later_low_cover) as observed,
        avg(opening_low_cover) as unchanged
    from pairs
    where opening_low_cover is not null and later_low_cover is not null
    group by origin, horizon
),

intervals as (
    select
        origin,
        {{ rows_of('intervals') }}
    from {{ ref('stress_hindcasts') }}
),

covered as (
    select
        origin,
        horizon,
        'interval_coverage_of_' || indicator as indicator,
        count(*) as firms,
        -- A value on the lower end, such as no debt, shares its rank with the draws that equal it.
        avg(case
            when compared.later_value not between intervals.lowest and intervals.highest then 0
            when compared.later_value = intervals.lowest then intervals.share_if_tied
            else 1
        end) as observed
    from compared
    inner join intervals using (origin, horizon, firm_id, indicator)
    group by origin, horizon, indicator
),

followed as (
    select
        first_year.fiscal_year as origin,
        firms.firm_id is not null as is_simulated,
        cast(first_year.outcome as integer) as first_outcome,
        cast(second_year.outcome as integer) as second_outcome
    from {{ ref('annual_pd_outcomes') }} as first_year
    left join {{ ref('annual_pd_outcomes') }} as second_year
        on first_year.firm_id = second_year.firm_id
            and first_year.fiscal_year + 1 = second_year.fiscal_year
            and not first_year.outcome
    left join firms
        on first_year.firm_id = firms.firm_id and first_year.fiscal_year = firms.fiscal_year
),

-- Kaplan and Meier's estimate: a firm that leaves counts only while it is seen.
rates as (
    select
        origin,
        count(*) filter (where is_simulated) as firms,
        1 - (1 - avg(first_outcome)) * (1 - avg(second_outcome)) as of_all,
        1 - (1 - avg(first_outcome) filter (where is_simulated))
        * (1 - avg(second_outcome) filter (where is_simulated)) as of_simulated
    from followed
    group by origin
)

select * from percentiles  -- noqa: AM07
union all by name
select * from thin_cover
union all by name
select * from low_cover
union all by name
select * from covered
union all by name
select
    rates.origin,
    2 as horizon,
    'default_rate' as indicator,
    rates.firms,
    rates.of_simulated as observed,
    latest_known.of_all as unchanged
from rates
left join rates as latest_known on rates.origin = latest_known.origin + 2
