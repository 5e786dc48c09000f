-- Lays out each classifier's hits and misses as a matrix.
-- A row per classifier, sample, cutoff, outcome and prediction.
with cells as (
    select
        model,
        sample,
        cutoff,
        unnest([true, false, true, false]) as is_default,
        unnest([true, true, false, false]) as is_flagged,
        unnest([true_positives, false_positives, false_negatives, true_negatives]) as firm_years,
        is_synthetic
    from {{ ref('classifier_performance') }}
)

select
    *,
    firm_years / nullif(sum(firm_years) over (partition by model, sample, cutoff, is_default), 0)
        as share
from cells
order by model, sample, cutoff, is_default, is_flagged
