-- Finds the threshold that best parts distressed firms from the rest, and the AUC.
-- A row per year, sector and indicator.
with samples as (
    {{ with_total(ref('threshold_samples')) }}
),

-- A score is a value turned so that high is risky. No cut can part firms that tie.
scores as (
    select
        year,
        sector,
        indicator,
        direction,
        direction * value as score,
        -- Running sums of integers take five times as long.
        cast(count(*) filter (where is_distressed) as double) as distressed,
        cast(count(*) filter (where not is_distressed) as double) as calm
    from samples
    group by all
),

swept as (
    select
        *,
        sum(distressed) over rising as distressed_so_far,
        sum(calm) over rising as calm_so_far,
        sum(distressed) over cell as all_distressed,
        sum(calm) over cell as all_calm,
        row_number() over rising = 1 as is_lowest,
        -- Halfway to the next score, but not halfway to a worst case.
        score + least((lead(score) over rising - score) / 2, greatest(abs(score), 1)) as halfway,
        lead(score) over rising as next_score
    from scores
    window
        cell as (partition by year, sector, indicator),
        rising as (partition by year, sector, indicator order by score)
),

cuts as (
    select
        year,
        sector,
        indicator,
        direction,
        least(if(halfway >= next_score, score, halfway), {{ worst_case() }}) as cut,
        distressed_so_far as misses,
        all_calm - calm_so_far as false_alarms,
        distressed * (calm_so_far - calm / 2) as pairs_in_order,
        all_distressed,
        all_calm
    from swept
    union all
    -- The cut at which every firm signals.
    select
        year,
        sector,
        indicator,
        direction,
        score - greatest(abs(score), 1) as cut,
        0 as misses,
        all_calm as false_alarms,
        0 as pairs_in_order,
        all_distressed,
        all_calm
    from swept
    where is_lowest
),

-- One less the distress rate weighs the two error rates equally, however rare distress is.
weighted as (
    select
        cuts.*,
        coalesce(settings.miss_aversion, cuts.all_calm / (cuts.all_distressed + cuts.all_calm))
            as miss_aversion
    from cuts
    cross join {{ ref('settings') }} as settings
)

select
    cuts.year,
    cuts.sector,
    cuts.indicator,
    cuts.direction,
    cuts.miss_aversion,
    -- Rounding lets equal losses tie, and the tie goes to the cut with fewer signals.
    cuts.direction * arg_min(
        cuts.cut,
        (
            round({{ policy_loss('cuts.miss_aversion', 'cuts.misses', 'cuts.false_alarms') }}, 6),
            -cuts.cut
        )
    ) as threshold,
    {{ ratio('sum(cuts.pairs_in_order)', '(cuts.all_distressed * cuts.all_calm)') }} as auc,
    least(cuts.all_distressed, cuts.all_calm) >= settings.min_distress_events as has_enough_events
from weighted as cuts
cross join {{ ref('settings') }} as settings
group by
    cuts.year, cuts.sector, cuts.indicator, cuts.direction, cuts.all_distressed, cuts.all_calm,
    cuts.miss_aversion, settings.min_distress_events
