-- Splits the years before the test years into training, evaluation and test, stratified by outcome.
-- A row per firm and fiscal year with a known outcome.
with settings as (
    select * from {{ ref('settings') }}
),

development as (
    select
        outcomes.*,
        if(settings.split = 'row', outcomes.fiscal_year, 0) as unit_year
    from {{ ref('annual_pd_outcomes') }} as outcomes
    cross join settings
    cross join {{ ref('run_scope') }} as scope
    where outcomes.outcome is not null
        and (outcomes.fiscal_year >= scope.test_from_year) is not true
),

units as (
    select
        firm_id,
        unit_year,
        bool_or(outcome) as stratum
    from development
    group by all
),

shuffled as (
    select
        units.*,
        (
            row_number() over (
                partition by units.stratum
                order by md5(concat_ws('|', settings.seed, units.unit_year, units.firm_id))
            ) - 0.5
        ) / count(*) over (partition by units.stratum)
        -- In a split by time, the later years stand in for the last 15%.
        * if(settings.split = 'time', 0.85, 1) as position
    from units
    cross join settings
)

select
    development.firm_id,
    development.fiscal_year,
    case
        when shuffled.position < 0.75 then 'training'
        when shuffled.position < 0.85 then 'evaluation'
        else 'test'
    end as part
from development
inner join shuffled
    on development.firm_id = shuffled.firm_id and development.unit_year = shuffled.unit_year
