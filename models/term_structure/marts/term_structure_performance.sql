-- Measures the AUC and calibration of the forward-intensity models' cumulative PD.
-- A row per basis, sample and horizon.
with scored as (
    select
        basis,
        {{ rows_of('scores') }}
    from {{ ref('term_structure_fits') }}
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
