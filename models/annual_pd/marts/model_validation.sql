-- Measures discrimination, calibration and stability, in total and by year, sector and grade.
-- A row per model, sample, dimension and segment.
{% set keys = 'model, sample, dimension, segment' -%}

with segments as (
    select * from {{ ref('annual_pd_segments') }}
),

-- The current firms have no outcomes to judge, but their mix of grades can drift.
measured as (
    select
        {{ keys }},
        {{ segment_metrics() }}
    from segments
    where sample != 'latest'
    group by {{ keys }}
    union all by name
    select
        {{ keys }},
        cast(sum(firm_years) as bigint) as firm_years,
        sum(pd_sum) / sum(firm_years) as mean_pd
    from segments
    where sample = 'latest'
    group by {{ keys }}
)

select
    measured.*,
    tests.auc,
    {{ clip('tests.auc - 1.96 * tests.auc_std_error', 0, 1) }} as auc_lower,
    {{ clip('tests.auc + 1.96 * tests.auc_std_error', 0, 1) }} as auc_upper,
    tests.calibration_slope,
    tests.jeffreys_p_value,
    stability.stability_index,
    models.is_champion,
    {{ is_synthetic() }} as is_synthetic
from measured
left join {{ ref('annual_pd_tests') }} as tests using ({{ keys }})
left join {{ ref('annual_pd_stability') }} as stability using ({{ keys }})
inner join {{ ref('annual_pd_models') }} as models using (model)
order by measured.model, measured.sample, measured.dimension, measured.segment
