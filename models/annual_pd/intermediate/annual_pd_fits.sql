-- Gathers the classifiers, hazard models and monotone model of this run. A row per model.
select * from {{ ref('annual_pd_classifier_fits') }}
union all
select * from {{ ref('annual_pd_hazard_fits') }}
union all
select * from {{ ref('annual_pd_monotone_fit') }}
