-- Each classifier's score for the rows outside its training part.
select
    model,
    threshold as tuned_threshold,
    {{ rows_of('scores') }}  -- noqa: AL03
from {{ ref('annual_pd_classifications') }}
