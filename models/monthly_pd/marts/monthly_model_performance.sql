-- Measures the monthly PD models' AUC, calibration and best F1, and chooses the one to quote.
-- A row per population, sample, measure and model.
{% set keys = 'population, sample, measure, model' -%}

with metrics as (
    {{ pd_metrics(ref('monthly_pd_scored'), keys, 'observations') }}
),

best as (
    select
        {{ keys }},
        max(f1) as best_f1,
        first(threshold order by f1 desc, threshold asc) as best_threshold
    from {{ ref('monthly_f1_curves') }}
    group by all
),

fitted as (
    select
        metrics.*,
        models.pseudo_r_squared
    from metrics
    inner join {{ ref('monthly_pd_models') }} as models using (measure, model)
),

-- The best log score in the strictest sample that has any defaults.
winner as (
    select model from fitted
    where population = 'filed' and defaults > 0
    order by list_position(['out_of_time', 'test', 'training'], sample), log_score, model
    limit 1
),

quoted as (
    select coalesce(frozen.quoted_model, winner.model) as model
    from {{ ref('monthly_pd_frozen') }} as frozen
    full join winner on true
)

-- A firm's months are far from independent, so the AUC's usual error would mislead.
select
    fitted.* exclude (firm_years, auc_std_error),
    fitted.firm_years as observations,
    best.best_f1,
    best.best_threshold,
    errors.monthly_error,
    errors.adjusted_monthly_error,
    errors.adjusted_mean_pd,
    errors.adjusted_log_score,
    fitted.measure in ('ratios', 'registry') and fitted.model = quoted.model as is_quoted,
    {{ is_synthetic() }} as is_synthetic
from fitted
inner join best using ({{ keys }})
left join {{ ref('monthly_pd_errors') }} as errors using (population, sample, model)
cross join quoted
order by all
