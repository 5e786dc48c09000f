-- Pairs each insolvency with the year of the recovery that ended it, if any.
-- A row per firm and day on which proceedings opened.
-- depends_on: {{ ref('staging_gate') }}

with events as (
    select * from {{ ref('stg_firm_events') }}
)

select
    openings.firm_id,
    openings.event_date as opened_on,
    min(recoveries.event_date) as recovered_on,
    year(opened_on) as first_year,
    year(recovered_on) as recovery_year
from events as openings
left join events as recoveries
    on openings.firm_id = recoveries.firm_id
        and recoveries.event = 'recovery'
        and openings.event_date <= recoveries.event_date
where openings.event = 'insolvency'
group by openings.firm_id, openings.event_date
