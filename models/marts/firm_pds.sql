with models as (
    select * from {{ ref('pd_models') }}
),

panel as (
    select * from {{ ref('pd_panel') }}
),

scores as (
    select * from {{ ref('pd_scores') }}
    union all by name
    select
        model,
        'cross_validation' as sample,
        unnest(held_out, recursive := true)  -- noqa: AL03
    from models
)

select
    scores.firm_id,
    scores.fiscal_year,
    scores.model,
    scores.sample,
    panel.sector,
    scores.pd,
    panel.outcome,
    scores.pd >= models.threshold as is_at_risk,
    scores.has_imputed_features,
    models.is_champion,
    scope.default_definition as definition,
    {{ is_synthetic() }} as is_synthetic
from scores
inner join models on scores.model = models.model
inner join panel
    on scores.firm_id = panel.firm_id
        and scores.fiscal_year = panel.fiscal_year
        and scores.sample = panel.sample
cross join {{ ref('run_scope') }} as scope
order by scores.model, scores.firm_id, scores.fiscal_year, scores.sample
