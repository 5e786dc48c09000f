-- Measures each annual PD model's AUC, log score, calibration and F2. A row per model and sample.
with scored as (
    select * from {{ ref('firm_pds') }}
    where outcome is not null and sample != 'latest'
),

metrics as (
    {{ pd_metrics('scored', 'model, sample') }}
),

flags as (
    select
        model,
        sample,
        min(fiscal_year) as first_year,
        max(fiscal_year) as last_year,
        {{ classification_metrics('is_at_risk') }}
    from scored
    group by model, sample
)

select
    metrics.*,
    flags.* exclude (model, sample),
    models.is_champion,
    models.threshold,
    {{ is_synthetic() }} as is_synthetic
from metrics
inner join flags on metrics.model = flags.model and metrics.sample = flags.sample
inner join {{ ref('annual_pd_models') }} as models on metrics.model = models.model
order by metrics.model, metrics.sample
