select * from {{ ref('pd_classifier_fits') }}
union all
select * from {{ ref('pd_hazard_fits') }}
union all
select * from {{ ref('pd_monotone_fit') }}
