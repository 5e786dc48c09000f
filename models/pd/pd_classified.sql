select
    model,
    threshold as tuned_threshold,
    {{ rows_of('scores') }}  -- noqa: AL03
from {{ ref('pd_classifications') }}
