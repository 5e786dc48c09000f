-- Gives each warning threshold with its errors and usefulness. A sector with too few events borrows
-- that of all sectors. A row per year, sector and indicator.
with samples as (
    {{ with_total(ref('threshold_samples')) }}
),

cuts as (
    select * from {{ ref('warning_cuts') }}
),

formulas as (
    select
        indicator,
        concat_ws(' to ', numerator, denominator) as formula,
        in_joint_signal
    from {{ ref('warning_definitions') }}
),

chosen as (
    select
        own.year,
        own.sector,
        own.indicator,
        own.direction,
        if(own.has_enough_events, own.threshold, pooled.threshold) as threshold,
        if(own.has_enough_events, own.miss_aversion, pooled.miss_aversion) as miss_aversion,
        not own.has_enough_events as is_borrowed,
        own.auc
    from cuts as own
    inner join cuts as pooled
        on own.year = pooled.year and own.indicator = pooled.indicator and pooled.sector = 'all'
    where pooled.has_enough_events
),

counted as (
    select
        chosen.*,
        count(*) as firms,
        count(*) filter (where samples.is_distressed) as distressed,
        count(*) filter (
            where samples.is_distressed
            and chosen.direction * (samples.value - chosen.threshold) <= 0
        ) as misses,
        count(*) filter (
            where not samples.is_distressed
            and chosen.direction * (samples.value - chosen.threshold) > 0
        ) as false_alarms
    from chosen
    inner join samples
        on chosen.year = samples.year
            and chosen.sector = samples.sector
            and chosen.indicator = samples.indicator
    group by all
),

-- Without a model, the policymaker signals for no firm or for all, whichever costs less.
losses as (
    select
        counted.*,
        {{ policy_loss(
            'counted.miss_aversion',
            'counted.misses / counted.firms',
            'counted.false_alarms / counted.firms'
        ) }} as loss,
        least(
            counted.miss_aversion * counted.distressed,
            (1 - counted.miss_aversion) * (counted.firms - counted.distressed)
        ) / counted.firms as printed_benchmark,
        pow(printed_benchmark, if(settings.warning_loss = 'squared', 2, 1)) as benchmark
    from counted
    cross join {{ ref('settings') }} as settings
)

select
    year,
    sector,
    indicator,
    direction,
    threshold,
    is_borrowed,
    misses = distressed and false_alarms = 0 as never_signals,
    firms,
    distressed,
    {{ ratio('misses', 'distressed') }} as type1_error,
    {{ ratio('false_alarms', '(firms - distressed)') }} as type2_error,
    loss,
    printed_benchmark - loss as usefulness,
    benchmark - loss as like_for_like_usefulness,
    {{ ratio('(benchmark - loss)', 'benchmark') }} as relative_usefulness,
    auc,
    formula,
    miss_aversion,
    in_joint_signal,
    {{ is_synthetic() }} as is_synthetic
from losses
inner join formulas using (indicator)
order by indicator, sector, year
