-- Brings together each firm's warning signals, PD and worst stressed PD, by falling PD.
-- A row per firm of the starting year.
{% set needed = {
    'sales': 'sales',
    'operating_profit': 'operating_profit',
    'financial_costs': 'financial_costs',
    'net_profit': 'coalesce(net_profit, pretax_profit)',
    'debt': 'financial_debt',
    'cash': 'net_cash',
} -%}

with scope as (
    select * from {{ ref('run_scope') }}
),

signals as (
    select
        all_signals.firm_id,
        cast(
            sum(cast(all_signals.is_signal as integer))
            filter (where all_signals.indicator != 'joint') as integer
        ) as signals_on,
        string_agg(
            format('{} ({} y)', all_signals.indicator, all_signals.years_on),
            ', ' order by all_signals.years_on desc, all_signals.indicator asc
        ) filter (where all_signals.is_signal and all_signals.indicator != 'joint') as signals,
        bool_or(all_signals.is_signal) filter (where all_signals.indicator = 'joint')
            as has_joint_signal,
        max(all_signals.years_on) filter (where all_signals.indicator = 'joint') as joint_years_on,
        max(all_signals.years_on) as longest_years_on
    from {{ ref('warning_signals') }} as all_signals
    inner join scope on all_signals.fiscal_year = scope.stress_start_year
    group by all_signals.firm_id
),

drivers as (
    select
        firm_id,
        string_agg(label, ', ' order by driver_rank) as top_drivers
    from {{ ref('pd_drivers') }}
    where driver_rank <= 3 and contribution > 0
    group by firm_id
),

population as (
    select
        *,
        coalesce(financial_debt = 0, false) as is_debt_free
    from {{ ref('core_population') }}
),

-- A figure that no firm reports is a limit of the whole run, and `run_coverage` tells of it.
gaps as (
    select
        firm_id,
        coalesce(
            'no ' || nullif(array_to_string([
                {% for name, figure in needed.items() %}
                    case
                        when {{ figure }} is null and count({{ figure }}) over () > 0
                            -- A firm with no debt often leaves its interest blank.
                            and not ('{{ name }}' = 'financial_costs' and is_debt_free)
                            then '{{ name }}'
                    end,
                {% endfor %}
            ], ', '), ''),
            case
                when not regexp_matches(exclusion, '^(missing|already)_')
                    then replace(exclusion, '_', ' ')
            end
        ) as unjudged_reason
    from population
),

worst_years as (
    select * from {{ ref('stressed_firm_years') }}
    where horizon > 0 and pd is not null
    qualify row_number() over (partition by firm_id order by pd desc, horizon asc, scenario asc) = 1
)

select
    firms.firm_id,
    firms.fiscal_year,
    firms.name,
    firms.sector,
    firms.financial_debt,
    firms.interest_cover,
    classes.financing_class,
    distress.is_distressed,
    firms.is_insolvent,
    signals.* exclude (firm_id),
    pds.pd,
    pds.grade,
    pds.model as pd_model,
    drivers.top_drivers,
    worst_years.pd as stressed_pd,
    worst_years.scenario as stressed_scenario,
    worst_years.horizon as stressed_horizon,
    firms.is_insolvent or flags.is_in_default is true as is_in_default,
    coalesce(flags.is_flagged, false) as is_flagged,
    changes.status,
    changes.reason,
    flags.previous_pd,
    gaps.unjudged_reason,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('core_firm_years') }} as firms
inner join scope on firms.fiscal_year = scope.stress_start_year
left join signals on firms.firm_id = signals.firm_id
left join gaps on firms.firm_id = gaps.firm_id
left join drivers on firms.firm_id = drivers.firm_id
left join worst_years on firms.firm_id = worst_years.firm_id
left join {{ ref('watchlist_flags') }} as flags on firms.firm_id = flags.firm_id
left join {{ ref('watchlist_changes') }} as changes on firms.firm_id = changes.firm_id
left join {{ ref('financing_classes') }} as classes
    on firms.firm_id = classes.firm_id and firms.fiscal_year = classes.fiscal_year
left join {{ ref('firm_distress') }} as distress
    on firms.firm_id = distress.firm_id and firms.fiscal_year = distress.year
left join {{ ref('firm_pds') }} as pds
    on firms.firm_id = pds.firm_id and pds.is_champion and pds.sample = 'latest'
order by pds.pd desc nulls last, signals.signals_on desc nulls last, firms.firm_id asc
