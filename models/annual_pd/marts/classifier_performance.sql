-- Measures the hits, misses and F2 of the classifiers fitted after SMOTE.
-- A row per classifier, sample and cutoff.
with judged as (
    select
        *,
        unnest(['half', 'tuned']) as cutoff,
        unnest([0.5, tuned_threshold]) as threshold
    from {{ ref('annual_pd_classified') }}
)

select
    model,
    sample,
    cutoff,
    threshold,
    count(*) filter (where outcome and score >= threshold) as true_positives,
    count(*) filter (where not outcome and score >= threshold) as false_positives,
    count(*) filter (where outcome and score < threshold) as false_negatives,
    count(*) filter (where not outcome and score < threshold) as true_negatives,
    (true_positives + true_negatives) / count(*) as accuracy,
    {{ classification_metrics('score >= threshold') }},
    {{ is_synthetic() }} as is_synthetic
from judged
group by model, sample, cutoff, threshold
order by model, sample, cutoff
