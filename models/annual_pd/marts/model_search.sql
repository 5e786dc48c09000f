-- Lists the hyperparameters that were tried, with their scores.
-- A row per purpose, model and candidate.
with trials as (
    select
        'classification' as purpose,
        'f2' as metric,
        model,
        {{ rows_of('trials') }}  -- noqa: AL03
    from {{ ref('annual_pd_classifications') }}
    union all
    select
        'probability' as purpose,
        'log_score' as metric,
        model,
        {{ rows_of('trials') }}  -- noqa: AL03
    from {{ ref('annual_pd_fits') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from trials
order by purpose, model, hyperparameters
