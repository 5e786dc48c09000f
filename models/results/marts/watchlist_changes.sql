-- Says who is new among the flagged firms, who stayed and who left, and why in a sentence.
-- A row per firm that is flagged in the starting year, or was in the year before.
with scope as (
    select * from {{ ref('run_scope') }}
),

flags as (
    select
        *,
        case
            when not is_flagged then 'left'
            when was_flagged then 'stayed'
            when bool_or(was_flagged) over () then 'new'
            else 'first'
        end as status
    from {{ ref('watchlist_flags') }}
    where is_flagged or was_flagged
),

accounts as (
    select firm_years.* from {{ ref('core_firm_years') }} as firm_years
    inner join scope on scope.stress_start_year - firm_years.fiscal_year in (0, 1)
    qualify firm_years.fiscal_year
        = max(firm_years.fiscal_year) over (partition by firm_years.firm_id)
),

-- What became of a firm that has no PD now. Later events are not yet known in a past starting year.
fates as (
    select
        events.firm_id,
        max(events.event_date) filter (where events.event = 'insolvency') as insolvent_on,
        max(events.event_date) filter (where events.event = 'other_exit') as closed_on
    from {{ ref('stg_firm_events') }} as events
    cross join scope
    where year(events.event_date) >= scope.stress_start_year - 1
        and (year(events.event_date) <= scope.stress_start_year or not scope.is_start_in_the_past)
    group by events.firm_id
),

drivers as (
    select
        firm_id,
        -- A label such as EBITDA keeps its capitals.
        if(label[2] = upper(label[2]), label, lower(label[1]) || label[2:]) as label
    from {{ ref('pd_drivers') }}
    where driver_rank = 1 and contribution > 0
),

formulas as (
    select distinct
        indicator,
        replace(formula, '_', ' ') as formula
    from {{ ref('sector_thresholds') }}
),

switches as (
    select
        this_year.firm_id,
        string_agg(formulas.formula, ', ' order by indicator)
        filter (where this_year.is_signal and last_year.is_signal is not true) as came_on,
        string_agg(formulas.formula, ', ' order by indicator)
        filter (where last_year.is_signal and not this_year.is_signal) as went_off
    from {{ ref('warning_signals') }} as this_year
    inner join scope on this_year.fiscal_year = scope.stress_start_year
    inner join formulas using (indicator)
    left join {{ ref('warning_signals') }} as last_year
        on this_year.firm_id = last_year.firm_id
            and this_year.indicator = last_year.indicator
            and this_year.fiscal_year = last_year.fiscal_year + 1
    group by this_year.firm_id
)

select
    flags.firm_id,
    accounts.name,
    accounts.sector,
    flags.status,
    concat(
        case flags.status
            when 'first' then 'Flagged: ' when 'new' then 'New: '
            when 'stayed' then 'Still flagged: ' else 'Left: '
        end,
        case
            when flags.pd is null and (accounts.is_insolvent or fates.insolvent_on is not null)
                then concat('it entered insolvency proceedings', ' in ' || year(fates.insolvent_on))
            when flags.is_in_default
                then format('it fell into default, and its PD is {:.2f}%', 100 * flags.pd)
            when flags.pd is null and fates.closed_on is not null
                then format('it exited in {} with no recorded insolvency', year(fates.closed_on))
            when flags.pd is null
                then format(
                        'it has no usable accounts for fiscal {}, so it cannot be judged',
                        scope.stress_start_year
                    )
            when flags.was_in_default
                then format(
                        'it is out of default, but its PD of {:.2f}% ranks {:,}',
                        100 * flags.pd, flags.pd_rank
                    )
            when flags.previous_pd is null
                then format(
                        'its PD of {:.2f}% ranks {:,}, and it had none a year before',
                        100 * flags.pd, flags.pd_rank
                    )
            else format(
                    'its PD went from {:.2f}% to {:.2f}%, and its rank from {:,} to {:,}',
                    100 * flags.previous_pd, 100 * flags.pd, flags.previous_rank, flags.pd_rank
                )
        end,
        case
            when flags.is_flagged
                then concat(
                        '; what raises it most is ' || drivers.label,
                        '; newly signalling: ' || switches.came_on
                    )
            when flags.pd_rank is not null then '; no longer signalling: ' || switches.went_off
        end,
        '.'
    ) as reason,
    flags.pd,
    flags.previous_pd,
    {{ is_synthetic() }} as is_synthetic
from flags
cross join scope
inner join accounts on flags.firm_id = accounts.firm_id
left join fates on flags.firm_id = fates.firm_id
left join switches on flags.firm_id = switches.firm_id
left join drivers on flags.firm_id = drivers.firm_id
order by flags.is_flagged desc, flags.pd desc nulls last, flags.firm_id asc
