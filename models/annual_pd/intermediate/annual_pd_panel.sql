-- Joins features, next year's outcome and sample, for the annual PD models to fit and score.
-- A row per solvent firm, fiscal year and sample. The starting year can be in two samples.
with samples as (
    select
        outcomes.*,
        split.part,
        -- The latest year can also have an outcome, and then has a row in each sample.
        unnest(list_filter([
            case
                when outcomes.outcome is null
                    then if(outcomes.fiscal_year != scope.stress_start_year, 'unlabelled', null)
                when split.part is null then 'out_of_time'
                when settings.frozen_models is not null then 'training_years'
                when split.part = 'test' then 'test'
                else 'cross_validation'
            end,
            if(outcomes.fiscal_year = scope.stress_start_year, 'latest', null)
        ], lambda name: name is not null)) as sample
    from {{ ref('annual_pd_outcomes') }} as outcomes
    cross join {{ ref('run_scope') }} as scope
    cross join {{ ref('settings') }} as settings
    left join {{ ref('annual_pd_split') }} as split
        on outcomes.firm_id = split.firm_id and outcomes.fiscal_year = split.fiscal_year
)

select
    samples.sample,
    samples.sample = 'cross_validation' and samples.part = 'evaluation' as is_evaluation,
    samples.outcome,
    samples.is_in_default,
    features.*
from samples
inner join {{ ref('annual_pd_features') }} as features
    on samples.firm_id = features.firm_id and samples.fiscal_year = features.fiscal_year
