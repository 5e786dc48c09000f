-- Measures the AUC and calibration of the forward-intensity models' cumulative PD.
-- A row per basis, sample and horizon.
with scored as (
    {% for sample in ['in_sample', 'out_of_time'] %}
        select
            basis,
            '{{ sample }}' as sample,
            {{ rows_of(sample) }}
        from {{ ref('term_structure_scores') }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

metrics as (
    {{ pd_metrics('scored', 'basis, sample, horizon_months') }}
)

select
    * exclude (firm_years, auc_std_error),
    firm_years as observations,
    {{ is_synthetic() }} as is_synthetic
from metrics
order by basis, sample, horizon_months
