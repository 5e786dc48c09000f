-- Measures how well signals foretold distress among indebted firms, out of sample.
-- A row per year, sector and indicator.
with signals as (
    {{ with_total(ref('warning_signals')) }}
),

counted as (
    select
        distress.year,
        signals.sector,
        signals.indicator,
        count(*) as firms,
        count(*) filter (where distress.is_distressed) as distressed,
        count(*) filter (where signals.is_signal) as signalled,
        count(*) filter (where signals.is_signal and distress.is_distressed) as caught
    from signals
    cross join {{ ref('settings') }} as settings
    inner join {{ ref('firm_distress') }} as distress
        on signals.firm_id = distress.firm_id
            and signals.fiscal_year + settings.warning_horizon = distress.year
    where signals.has_debt and signals.is_signal is not null and distress.is_distressed is not null
    group by all
)

select
    *,
    (firms - (distressed - caught) - (signalled - caught)) / firms as hit_rate,
    (firms - distressed) / firms as never_signal_hit_rate,
    {{ ratio('caught', 'distressed') }} as recall,
    {{ ratio('(signalled - caught)', '(firms - distressed)') }} as false_alarm_rate,
    {{ ratio('caught', 'signalled') }} as precision,
    {{ is_synthetic() }} as is_synthetic
from counted
order by indicator, sector, year
