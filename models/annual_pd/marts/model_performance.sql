-- Measures each annual PD model's AUC, log score, calibration and F2. A row per model and sample.
with metrics as (
    select
        model,
        sample,
        min(first_year) as first_year,
        max(last_year) as last_year,
        {{ segment_metrics() }},
        {{ flag_metrics('sum(caught)', 'sum(flagged)', 'sum(defaults)') }}
    from {{ ref('annual_pd_segments') }}
    where dimension = 'all' and sample != 'latest'
    group by model, sample
)

select
    metrics.*,
    tests.auc,
    tests.auc_std_error,
    models.is_champion,
    models.threshold,
    {{ is_synthetic() }} as is_synthetic
from metrics
inner join {{ ref('annual_pd_tests') }} as tests
    on metrics.model = tests.model and metrics.sample = tests.sample and tests.dimension = 'all'
inner join {{ ref('annual_pd_models') }} as models on metrics.model = models.model
order by metrics.model, metrics.sample
