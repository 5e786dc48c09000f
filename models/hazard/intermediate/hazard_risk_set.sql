-- Finds the firms active in each year and whether they became insolvent, by section 4.1 of
-- Christoffersen, Matin and Mølgaard (2018). A row per firm and year at risk.
with statements as (
    select
        firm_years.firm_id,
        firm_years.fiscal_year,
        firm_years.financial_debt,
        {{ published_on('firm_years') }} as published_on,
        cast(year(published_on) + 1 as integer) as year,
        -- Section K holds both finance and holding companies.
        firm_years.sector in ('financial', 'holding')
        or coalesce(regexp_matches(upper(firm_years.industry_code), '^K(\d|$)'), false)
            as is_excluded
    from {{ ref('core_firm_years') }} as firm_years
    cross join {{ ref('settings') }} as settings
    where not firm_years.is_comparative
),

latest as (
    select * from statements
    qualify row_number() over (partition by firm_id, year order by fiscal_year desc) = 1
),

events as (
    select * from {{ ref('stg_firm_events') }}
),

followed as (
    select
        latest.*,
        lead(latest.year) over (partition by latest.firm_id order by latest.year) as next_year,
        (
            select arg_max(events.event, (events.event_date, events.event = 'recovery'))
            from events
            where events.firm_id = latest.firm_id and year(events.event_date) < latest.year
        ) as status,
        {% for name in ['insolvency', 'other_exit'] %}
            (
                select min(events.event_date) from events
                where events.firm_id = latest.firm_id
                    and events.event = '{{ name }}'
                    and year(events.event_date) >= latest.year
            ) as next_{{ name }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from latest
),

judged as (
    select
        *,
        coalesce(
            year(next_insolvency) = year
            -- A firm that stops filing is often declared insolvent only in the year after.
            or (
                next_year is distinct from year + 1
                and next_insolvency <= published_on + interval 2 year
            ),
            false
        ) as outcome
    from followed
    where not is_excluded and coalesce(status, 'recovery') = 'recovery'
)

select
    judged.firm_id,
    judged.year,
    judged.fiscal_year,
    judged.financial_debt,
    judged.outcome
from judged
inner join {{ ref('core_label_windows') }} as windows
    on windows.definition = 'insolvency'
        -- The two-year window of the last year is still open.
        and judged.year between windows.first_year and windows.last_year - 1
where judged.outcome or year(judged.next_other_exit) is distinct from judged.year
