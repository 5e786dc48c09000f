-- Traces precision, recall and F2 against the threshold, in the evaluation sample.
-- A row per classifier and threshold.
with cuts as (
    select unnest(range(1, 100)) / 100 as threshold
)

select
    scores.model,
    cuts.threshold,
    {{ classification_metrics('scores.score >= cuts.threshold') }},
    {{ is_synthetic() }} as is_synthetic
from {{ ref('annual_pd_classified') }} as scores
cross join cuts
where scores.sample = 'evaluation'
group by scores.model, cuts.threshold
order by scores.model, cuts.threshold
