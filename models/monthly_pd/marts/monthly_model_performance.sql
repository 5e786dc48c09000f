-- Measures the monthly PD models' AUC, calibration and best F1.
-- A row per population, sample, measure and model.
{% set keys = 'population, sample, measure, model' -%}

with metrics as (
    {{ pd_metrics(ref('monthly_pd_scored'), keys) }}
),

best as (
    select
        {{ keys }},
        max(f1) as best_f1,
        first(threshold order by f1 desc, threshold asc) as best_threshold
    from {{ ref('monthly_f1_curves') }}
    group by all
)

-- A firm's months are far from independent, so the AUC's usual error would mislead.
select
    metrics.* exclude (firm_years, auc_std_error),
    metrics.firm_years as observations,
    best.best_f1,
    best.best_threshold,
    models.pseudo_r_squared,
    {{ is_synthetic() }} as is_synthetic
from metrics
inner join best using ({{ keys }})
inner join {{ ref('monthly_pd_models') }} as models using (measure, model)
order by all
