-- Sets each indicator and the champion's PD beside later distress, in the years that test both.
-- A row per firm, fiscal year, indicator and rule, with a `score` that is high where it is risky.
{{ config(materialized='firmstress_view') }}

with scored as (
    select
        outcomes.*,
        pds.pd,
        defaults.is_in_default,
        if(pds.fiscal_year >= scope.test_from_year, 'out_of_time', 'held_out') as sample
    from {{ ref('firm_pds') }} as pds
    inner join {{ ref('warning_outcomes') }} as outcomes using (firm_id, fiscal_year)
    inner join {{ ref('annual_pd_outcomes') }} as defaults using (firm_id, fiscal_year)
    cross join {{ ref('run_scope') }} as scope
    where pds.is_champion and pds.sample not in ('training_years', 'latest')
),

-- Earlier years' PDs were fitted on later years too, which the thresholds never are.
tested as (
    select * from scored
    qualify sample = 'out_of_time' or not bool_or(sample = 'out_of_time') over ()
)

-- A signal is a score of 1 or 0, so every rule flags the firms with the highest scores.
select
    tested.*,
    signals.indicator,
    unnest(['share', 'threshold']) as rule,
    unnest([definitions.direction * signals.value, cast(signals.is_signal as integer)]) as score
from tested
inner join {{ ref('warning_signals') }} as signals using (firm_id, fiscal_year)
left join {{ ref('warning_definitions') }} as definitions using (indicator)
where signals.has_debt
union all
select
    *,
    'pd' as indicator,
    'watchlist' as rule,
    pd as score
from tested
where is_in_default is not true
