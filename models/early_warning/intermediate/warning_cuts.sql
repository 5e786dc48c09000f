-- Finds the threshold that best parts distressed firms from the rest, and the AUC.
-- A row per year, sector and indicator.
with samples as not materialized (
    {{ with_total(ref('threshold_samples')) }}
),

totals as (
    select
        year,
        sector,
        indicator,
        direction,
        cast(count(*) filter (where is_distressed) as double) as all_distressed,
        cast(count(*) filter (where not is_distressed) as double) as all_calm,
        min(direction * value) as lowest_score
    from samples
    group by all
),

cells as materialized (
    select
        totals.*,
        -- Sorting by one integer is several times faster than by the keys.
        cast(row_number() over () as integer) as cell,
        -- One less the distress rate weighs the two error rates equally, however rare distress is.
        coalesce(
            settings.miss_aversion, totals.all_calm / (totals.all_distressed + totals.all_calm)
        ) as miss_aversion
    from totals
    cross join {{ ref('settings') }} as settings
),

-- A score is a value turned so that high is risky. No cut can part firms that tie.
scores as (
    select
        cells.cell,
        direction * samples.value as score,
        -- Running sums of integers take five times as long.
        sum(cast(samples.is_distressed as double)) as distressed,
        count(*) - distressed as calm
    from samples
    inner join cells using (year, sector, indicator, direction)
    group by cells.cell, score
),

swept as (
    select
        *,
        sum(distressed) over rising as distressed_so_far,
        sum(calm) over rising as calm_so_far,
        lead(score) over rising as next_score,
        -- Halfway to the next score, but not halfway to a worst case.
        score + least((next_score - score) / 2, greatest(abs(score), 1)) as halfway
    from scores
    window rising as (partition by cell order by score rows unbounded preceding)
),

cuts as (
    select
        cell,
        least(if(halfway >= next_score, score, halfway), {{ worst_case() }}) as cut,
        distressed_so_far as misses,
        calm_so_far,
        distressed * (calm_so_far - calm / 2) as pairs_in_order
    from swept
    union all
    -- The cut at which every firm signals.
    select
        cell,
        lowest_score - greatest(abs(lowest_score), 1) as cut,
        0 as misses,
        0 as calm_so_far,
        0 as pairs_in_order
    from cells
),

{% set false_alarms = '(cells.all_calm - cuts.calm_so_far)' -%}

best as (
    select
        cell,
        -- Rounding lets equal losses tie, and the tie goes to the cut with fewer signals.
        arg_min(
            cuts.cut,
            (
                round({{ policy_loss('cells.miss_aversion', 'cuts.misses', false_alarms) }}, 6),
                -cuts.cut
            )
        ) as cut,
        sum(cuts.pairs_in_order) as pairs_in_order
    from cuts
    inner join cells using (cell)
    cross join {{ ref('settings') }} as settings
    group by cell
)

select
    cells.year,
    cells.sector,
    cells.indicator,
    cells.direction,
    cells.miss_aversion,
    cells.direction * best.cut as threshold,
    {{ ratio('best.pairs_in_order', '(cells.all_distressed * cells.all_calm)') }} as auc,
    least(cells.all_distressed, cells.all_calm) >= settings.min_distress_events as has_enough_events
from cells
inner join best using (cell)
cross join {{ ref('settings') }} as settings
