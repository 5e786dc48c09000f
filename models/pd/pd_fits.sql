select * from {{ ref('pd_classifier_fits') }}
