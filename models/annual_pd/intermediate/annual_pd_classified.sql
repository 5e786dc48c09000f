-- Unpacks the scores of the classifiers fitted after SMOTE.
-- A row per classifier and firm-year outside its training part.
select
    model,
    threshold as tuned_threshold,
    {{ rows_of('scores') }}  -- noqa: AL03
from {{ ref('annual_pd_classifications') }}
