-- Measures how well signals foretold distress among indebted firms, out of sample, and how well
-- among those not in distress already. A row per year, sector and indicator.
with judged as (
    select
        outcomes.*,
        signals.sector,
        signals.indicator,
        signals.is_signal,
        signals.years_on - 1 + outcomes.year - outcomes.fiscal_year as lead_years
    from {{ ref('warning_signals') }} as signals
    inner join {{ ref('warning_outcomes') }} as outcomes using (firm_id, fiscal_year)
    where signals.has_debt and signals.is_signal is not null
),

counted as (
    select
        year,
        sector,
        indicator,
        count(*) as firms,
        count(*) filter (where is_distressed) as distressed,
        count(*) filter (where is_signal) as signalled,
        count(*) filter (where is_signal and is_distressed) as caught,
        count(*) filter (where was_sound) as sound,
        count(*) filter (where is_signal and was_sound) as sound_signalled,
        count(*) filter (where is_newly_distressed) as newly_distressed,
        count(*) filter (where is_signal and is_newly_distressed) as newly_caught,
        avg(lead_years) filter (where is_signal and is_newly_distressed) as mean_lead_years
    from ({{ with_total('judged') }}) as by_sector
    group by all
)

select
    *,
    (firms - (distressed - caught) - (signalled - caught)) / firms as hit_rate,
    (firms - distressed) / firms as never_signal_hit_rate,
    {{ ratio('caught', 'distressed') }} as recall,
    {{ ratio('(signalled - caught)', '(firms - distressed)') }} as false_alarm_rate,
    {{ ratio('caught', 'signalled') }} as precision,
    {{ ratio('newly_caught', 'newly_distressed') }} as recall_of_new,
    {{ ratio('(sound_signalled - newly_caught)', '(sound - newly_distressed)') }}
        as false_alarm_rate_of_new,
    {{ ratio('newly_caught', 'sound_signalled') }} as precision_of_new,
    {{ is_synthetic() }} as is_synthetic
from counted
order by indicator, sector, year
