-- Every annual PD model that this run fitted.
select * from {{ ref('annual_pd_classifier_fits') }}
union all
select * from {{ ref('annual_pd_hazard_fits') }}
union all
select * from {{ ref('annual_pd_monotone_fit') }}
