-- Says which annual PD models could be fitted and tested, and with what cautions.
-- A row per line of `run_coverage`.
with scope as (
    select * from {{ ref('run_scope') }}
),

settings as (
    select * from {{ ref('settings') }}
),

models as (
    select
        *,
        regexp_matches(members[1], '^(hazard|monotone|reference)') as has_own_features,
        list_filter(
            {{ indicator_definitions() | list }},
            lambda indicator: not (list_contains(features, indicator) or has_own_features)
        ) as unused
    from {{ ref('annual_pd_models') }}
),

imputed as (
    select
        model,
        count(*) filter (where has_imputed_features) as firms
    from {{ ref('firm_pds') }}
    where sample = 'latest' and model != 'reference'
    group by model
),

described as (
    select
        models.model,
        models.problem,
        models.is_champion,
        concat(
            if(models.model = 'average', ' Averages ', null)
            || array_to_string(models.members, ', ') || '.'
        ) as members,
        concat(
            ' Left out as missing or constant: '
            || nullif(array_to_string(models.unused, ', '), '') || '.',
            ' ' || nullif(imputed.firms, 0)
            || ' current firm(s) have a gap or a sector that training could not learn from.',
            if(models.held_out_auc < 0.55, ' It ranks firms hardly better than chance.', ''),
            if(
                models.held_out_auc > 0.995,
                ' It separates the outcomes almost perfectly: check that no feature reveals them.',
                ''
            ),
            ' ' || nullif(array_to_string(models.cautions, ' '), '')
        ) as cautions
    from models
    left join imputed on models.model = imputed.model
),

classified as (
    select
        count(threshold) as fitted,
        count(*) as requested,
        min(problem) as problem,
        exists(
            select 1 from {{ ref('annual_pd_classified') }} as scores
            where scores.sample != 'evaluation' and scores.outcome
        ) as is_tested
    from {{ ref('annual_pd_classifications') }}
),

constraints as (
    select
        max(model) filter (where is_champion) as champion,
        champion in ('monotone', 'reference') as is_monotone,
        max(held_out_auc) filter (where model = 'monotone') as monotone_auc,
        max(held_out_auc) filter (where model != 'monotone') as unconstrained_auc
    from models
),

tested as (
    select
        count(*) as firm_years,
        count(*) filter (where outcome) as defaults
    from {{ ref('firm_pds') }}
    where is_champion and sample = 'out_of_time'
)

select
    'pd_' || described.model as capability,
    {{ coverage_status('described.problem is null', "described.cautions = ''") }} as status,
    case
        when described.problem is not null then described.problem
        when described.model = 'reference'
            then trim(described.cautions)
                || if(described.is_champion, '', ' It is a challenger, and drives nothing.')
        else concat(
                format('Predicts {}', scope.default_definition),
                if(settings.frozen_models is null, '.', ', as saved.'),
                described.members,
                described.cautions
            )
    end as reason
from described
cross join scope
cross join settings
union all
select
    'classification' as capability,
    {{ coverage_status('fitted > 0', 'fitted = requested and is_tested') }} as status,
    case
        when requested = 0 then 'With frozen_models, or none in pd_models, no classifier is fitted.'
        when fitted = 0 then problem
        else concat(
                format('Fitted {} of {} classifiers after SMOTE.', fitted, requested),
                ' ' || problem,
                if(is_tested, '', ' No default is left to test on. Set split to firm.')
            )
    end as reason
from classified
union all
select
    'monotone_pds' as capability,
    {{ coverage_status('champion is not null', "is_monotone") }} as status,
    case
        when champion is null then 'Supply {{ needed_for_pds() }}.'
        when not is_monotone
            then format(
                    'The champion, {}, is not constrained, so a firm can look safer as it worsens. '
                    || 'Fit monotone among pd_models, and leave champion unset.', champion
                )
        else concat(
                'A lower profit, more debt or a lower market value never lowers a PD.',
                format(
                    ' On held-out firms the AUC is {:.3f}, against {:.3f} for the best '
                    || 'unconstrained model.', monotone_auc, unconstrained_auc
                )
            )
    end as reason
from constraints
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
        'It needs defaults after the years that the PD model was fitted on. '
        || 'Supply more years of firm_events or loans, or set an earlier test_from_year.'
    ) as reason
from tested
cross join scope
