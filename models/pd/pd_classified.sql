select
    model,
    threshold as tuned_threshold,
    unnest(scores, recursive := true)  -- noqa: AL03
from {{ ref('pd_classifications') }}
