-- Says whether each indicator, untrimmed, is beyond the threshold known then, and for how long.
-- A row per firm, fiscal year and indicator that can be computed, `joint` included.
{{ config(meta={
    'year': 'fiscal_year',
    'dates': {
        'warning_values': 'year',
        'sector_thresholds': 'year',
    },
}) }}

with indicator_values as not materialized (
    select * from {{ ref('warning_values') }}
),

thresholds as (
    select * from {{ ref('sector_thresholds') }}
),

joint_members as (
    select indicator from {{ ref('warning_definitions') }}
    where in_joint_signal
),

-- A year's threshold rests on that year's outcomes, so it is known with that year's accounts.
known as (
    select
        years.fiscal_year,
        thresholds.indicator,
        max(thresholds.year) as year
    from (select distinct fiscal_year from indicator_values) as years
    inner join thresholds on years.fiscal_year >= thresholds.year
    group by all
),

single as (
    select
        indicator_values.* exclude (direction, is_in_sample),
        coalesce(own.threshold, pooled.threshold) as threshold,
        known.year as threshold_year,
        coalesce(own.is_borrowed, pooled.threshold is not null or null) as is_borrowed,
        indicator_values.direction
        * (indicator_values.value - coalesce(own.threshold, pooled.threshold)) > 0 as is_signal
    from indicator_values
    left join known
        on indicator_values.fiscal_year = known.fiscal_year
            and indicator_values.indicator = known.indicator
    left join thresholds as own
        on known.year = own.year
            and known.indicator = own.indicator
            and indicator_values.sector = own.sector
    left join thresholds as pooled
        on known.year = pooled.year and known.indicator = pooled.indicator and pooled.sector = 'all'
),

signals as (
    select * from single
    union all by name
    select
        firm_id,
        fiscal_year,
        sector,
        has_debt,
        'joint' as indicator,
        if(count(is_signal) = (select count(*) from joint_members), bool_and(is_signal), null)
            as is_signal
    from single
    where indicator in (select joint_members.indicator from joint_members)
    group by firm_id, fiscal_year, sector, has_debt
),

-- The first year of each run of signals.
runs as (
    select
        firm_id,
        indicator,
        list(fiscal_year) as years,
        list_filter(years, lambda each: not list_contains(years, each - 1)) as starts
    from signals
    where is_signal
    group by firm_id, indicator
)

select
    signals.*,
    cast(if(
        signals.is_signal,
        signals.fiscal_year + 1
        - list_max(list_filter(runs.starts, lambda each: each <= signals.fiscal_year)),
        cast(signals.is_signal as integer)
    ) as bigint) as years_on,
    {{ is_synthetic() }} as is_synthetic
from signals
left join runs on signals.firm_id = runs.firm_id and signals.indicator = runs.indicator
order by signals.fiscal_year, signals.indicator, signals.firm_id
