-- Finds the threshold that best parts distressed firms from the rest, and the AUC.
-- A row per year, sector and indicator.
{{ config(meta={
    'year': 'year',
    'dates': {
        'threshold_samples': 'year',
    },
}) }}

with samples as not materialized (
    {{ with_total(ref('threshold_samples')) }}
    where {{ is_year_to_build('year') }}
),

-- A score is a value turned so that high is risky.
totals as (
    select
        year,
        sector,
        indicator,
        direction,
        cast(count(*) filter (where is_distressed) as double) as all_distressed,
        cast(count(*) filter (where not is_distressed) as double) as all_calm,
        max(direction * value) as highest_score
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

scores as not materialized (
    select
        cells.cell,
        direction * samples.value as score,
        samples.is_distressed
    from samples
    inner join cells using (year, sector, indicator, direction)
),

ranked as (
    select
        cell,
        score,
        lag(score, 1, cast('-inf' as double)) over rising as lower_score,
        row_number() over rising - 1 as place
    from scores
    window rising as (partition by cell order by score)
),

distressed_ties as (
    select
        cell,
        score,
        -- Running sums of integers take five times as long.
        cast(count(*) as double) as distressed
    from scores
    where is_distressed
    group by all
),

-- Raising a cut past calm firms costs nothing, so the best is just below a distressed firm's
-- score, or above all scores. No cut can part firms that tie.
swept as (
    select
        cell,
        score,
        distressed,
        count(*) - distressed as calm,
        min(ranked.lower_score) as below,
        sum(distressed) over rising - distressed as misses,
        min(ranked.place) - misses as calm_so_far,
        -- Halfway to the next score, but not halfway to a worst case.
        below + least((score - below) / 2, greatest(abs(below), 1)) as halfway
    from ranked
    inner join distressed_ties using (cell, score)
    group by cell, score, distressed
    window rising as (partition by cell order by score rows unbounded preceding)
),

cuts as (
    select
        cell,
        case
            -- The cut at which every firm signals.
            when isinf(below) then score - greatest(abs(score), 1)
            else if(halfway >= score, below, halfway)
        end as cut,
        misses,
        calm_so_far,
        distressed * (calm_so_far + calm / 2) as pairs_in_order
    from swept
    union all
    select
        cell,
        least(highest_score + greatest(abs(highest_score), 1), {{ worst_case() }}) as cut,
        all_distressed as misses,
        all_calm as calm_so_far,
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
