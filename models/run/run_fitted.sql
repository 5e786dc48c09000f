-- depends_on: {{ ref('pd_models') }}
-- depends_on: {{ ref('pd_classifications') }}
-- depends_on: {{ ref('firm_pds') }}
-- depends_on: {{ ref('pd_drivers') }}
-- depends_on: {{ ref('model_validation') }}
-- depends_on: {{ ref('stress_equations') }}
-- depends_on: {{ ref('stress_donors') }}
-- depends_on: {{ ref('stress_hindcasts') }}
-- depends_on: {{ ref('hazard_estimates') }}
-- depends_on: {{ ref('hazard_forecasts') }}
-- depends_on: {{ ref('intensity_fits') }}
-- depends_on: {{ ref('monthly_pds') }}
-- depends_on: {{ ref('registry_rival_fits') }}
-- depends_on: {{ ref('sector_thresholds') }}

select * from {{ ref('run_started') }}
