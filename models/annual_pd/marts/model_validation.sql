-- Measures discrimination, calibration and stability, in total and by year, sector and grade.
-- A row per model, sample, dimension and segment.
{% set keys = 'model, sample, dimension, segment' -%}

with segments as (
    select * from {{ ref('annual_pd_segments') }}
),

scored as (
    select * from segments
    where sample != 'latest'
),

metrics as (
    {{ pd_metrics('scored', keys) }}
),

-- The current firms have no outcomes to judge, but their mix of grades can drift.
measured as (
    select * from metrics
    union all by name
    select
        {{ keys }},
        count(*) as firm_years,
        avg(pd) as mean_pd
    from segments
    where sample = 'latest'
    group by all
)

select
    measured.* exclude (auc_std_error),
    {{ clip('measured.auc - 1.96 * measured.auc_std_error', 0, 1) }} as auc_lower,
    {{ clip('measured.auc + 1.96 * measured.auc_std_error', 0, 1) }} as auc_upper,
    tests.calibration_slope,
    tests.jeffreys_p_value,
    stability.stability_index,
    models.is_champion,
    {{ is_synthetic() }} as is_synthetic
from measured
left join {{ ref('annual_pd_calibration_tests') }} as tests using ({{ keys }})
left join {{ ref('annual_pd_stability') }} as stability using ({{ keys }})
inner join {{ ref('annual_pd_models') }} as models using (model)
order by measured.model, measured.sample, measured.dimension, measured.segment
