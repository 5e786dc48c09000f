select
    years.scenario,
    years.firm_id,
    years.horizon,
    years.sector,
    observed.is_in_default,
    {{ indicator_columns('years') }}
from {{ ref('stress_firm_years') }} as years
left join {{ ref('pd_panel') }} as observed
    on years.firm_id = observed.firm_id and years.horizon = 0 and observed.sample = 'latest'
