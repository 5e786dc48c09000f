-- Gives each firm's probability of default in the next year, with its grade and the outcome.
-- A row per firm, fiscal year, model and sample.
select
    scores.firm_id,
    scores.fiscal_year,
    scores.model,
    scores.sample,
    panel.sector,
    scores.pd,
    grades.grade,
    panel.outcome,
    scores.pd >= models.threshold as is_at_risk,
    scores.has_imputed_features,
    models.is_champion,
    scope.default_definition as definition,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('annual_pd_scores') }} as scores
inner join {{ ref('annual_pd_models') }} as models on scores.model = models.model
inner join {{ ref('annual_pd_panel') }} as panel
    on scores.firm_id = panel.firm_id
        and scores.fiscal_year = panel.fiscal_year
        and scores.sample = panel.sample
cross join {{ ref('run_scope') }} as scope
asof left join {{ ref('annual_pd_grades') }} as grades on scores.pd > grades.above_pd
order by scores.model, scores.firm_id, scores.fiscal_year, scores.sample
