-- Gives each firm's probability of default in the next year, with its grade and the outcome.
-- A row per firm, fiscal year, model and sample.
with scale as (
    select
        list(grade order by grade_rank) as grades,
        list(above_pd order by grade_rank) as lower_limits
    from {{ ref('annual_pd_grades') }}
),

-- Joined together with the scale, each row would get its own copy of the lists.
scores as (
    select
        scored.*,
        scored.pd >= models.threshold as is_at_risk,
        models.is_champion
    from {{ ref('annual_pd_scores') }} as scored
    inner join {{ ref('annual_pd_models') }} as models on scored.model = models.model
)

select
    scores.firm_id,
    scores.fiscal_year,
    scores.model,
    scores.sample,
    scores.sector,
    scores.pd,
    -- An as-of join would sort all the PDs once more.
    scale.grades[len(list_filter(scale.lower_limits, lambda above: scores.pd > above))] as grade,
    scores.outcome,
    scores.is_at_risk,
    scores.has_imputed_features,
    scores.is_champion,
    scope.default_definition as definition,
    {{ is_synthetic() }} as is_synthetic
from scores
cross join {{ ref('run_scope') }} as scope
cross join scale
order by scores.model, scores.firm_id, scores.fiscal_year, scores.sample
