with scope as (
    select * from {{ ref('run_scope') }}
),

models as (
    select
        model,
        problem,
        list_filter(
            {{ indicator_definitions() | list }},
            lambda indicator: not list_contains(features, indicator)
        ) as unused
    from {{ ref('pd_models') }}
),

tested as (
    select
        count(*) as firm_years,
        count(*) filter (where outcome) as defaults
    from {{ ref('firm_pds') }}
    where is_champion and sample = 'out_of_time'
)

select
    'pd_' || models.model as capability,
    case
        when models.problem is not null then 'unavailable'
        when len(models.unused) > 0 then 'partial'
        else 'complete'
    end as status,
    coalesce(
        models.problem,
        format(
            'Predicts {}.{}',
            scope.default_definition,
            if(
                len(models.unused) > 0,
                ' Left out as missing or constant: ' || array_to_string(models.unused, ', ') || '.',
                ''
            )
        )
    ) as reason
from models
cross join scope
union all
select
    'pd_out_of_time' as capability,
    if(tested.defaults > 0, 'complete', 'unavailable') as status,
    if(
        tested.defaults > 0,
        format(
            'Tested on {} firm-years with {} defaults, from fiscal {}.',
            tested.firm_years,
            tested.defaults,
            scope.test_from_year
        ),
        'It needs a PD model and defaults after its training years. '
        || 'Supply more years of outcomes, or set an earlier test_from_year.'
    ) as reason
from tested
cross join scope
