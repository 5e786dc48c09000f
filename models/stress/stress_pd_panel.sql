select
    years.scenario,
    years.firm_id,
    years.horizon,
    years.sector,
    if(years.horizon = 0, observed.is_in_default, null) as is_in_default,
    -- The simulation does not project these, so they keep their starting values.
    observed.covariates,
    {% for name in further_definitions() %}
        observed.{{ name }},
    {% endfor %}
    years.{{ indicator_definitions() | join(', years.') }}
from {{ ref('stress_firm_years') }} as years
left join {{ ref('pd_panel') }} as observed
    on years.firm_id = observed.firm_id and observed.sample = 'latest'
