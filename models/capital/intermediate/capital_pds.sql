-- Gives each firm's chance of default in the year after each horizon, if it still performs then.
-- A row per scenario, horizon and firm with a PD or a loan. With no scenario, `observed` has today.
with borrowers as (
    select distinct
        firm_id,
        is_in_arrears,
        is_in_default
    from {{ ref('core_book') }}
),

scored as (
    select pds.* from {{ ref('capital_champion_pds') }} as pds
    inner join {{ ref('run_scope') }} as scope on pds.fiscal_year = scope.stress_start_year
),

firms as (
    select
        firm_id,
        scored.log_odds as own_log_odds,
        borrowers.is_in_arrears is true as is_in_arrears,
        borrowers.is_in_default is true as is_in_default
    from scored
    full join borrowers using (firm_id)
),

usual as (
    select
        coalesce(
            avg({{ probability('own_log_odds') }}) filter (where not is_in_default),
            avg({{ probability('own_log_odds') }})
        ) as pd
    from firms
),

starts as (
    select
        firms.* exclude (own_log_odds),
        firms.own_log_odds is not null as is_scored,
        coalesce(firms.own_log_odds, {{ log_odds('usual.pd') }}) as log_odds,
        {{ loss_pd('log_odds', 'firms.is_in_arrears') }} as starting_pd,
        {{ loss_pd('log_odds') }} as pd_if_current
    from firms
    cross join usual
    cross join {{ ref('capital_basis') }} as basis
    where usual.pd is not null
),

stressed as (
    select
        scenario,
        horizon,
        firm_id,
        {% for side in ['lower', 'upper'] %}
            {{ log_odds(clip('pd_' ~ side, 1e-12, 1 - 1e-12)) }} - {{ log_odds('pd') }}
                as to_{{ side }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from {{ ref('stressed_firm_years') }}
    where pd is not null
),

years as (
    select
        scenario,
        horizon,
        avg(to_lower) as to_lower,
        avg(to_upper) as to_upper
    from stressed
    group by all
    union all by name
    select
        'observed' as scenario,
        0 as horizon
    where not exists (select 1 from stressed)
),

drawn as (
    select
        scenario,
        horizon,
        firm_id,
        weighted_avg(pd, weight) as pd
    from {{ ref('capital_pd_states') }}
    group by all
),

-- The same firms then and today, each as far as it has not defaulted since.
survivors as (
    select
        drawn.*,
        starts.starting_pd,
        starts.pd_if_current,
        (1 - starts.starting_pd) * {{ survival('drawn.pd') }} as performing
    from drawn
    inner join starts using (firm_id)
    where not starts.is_in_default
    window earlier as (
        partition by drawn.scenario, firm_id
        order by drawn.horizon rows between unbounded preceding and 1 preceding
    )
),

economy as (
    select
        scenario,
        horizon,
        weighted_avg(pd, performing) as default_rate,
        avg(starting_pd) as starting_default_rate,
        {{ log_odds('default_rate') }} - {{ log_odds('avg(pd_if_current)') }} as move
    from survivors
    group by scenario, horizon
),

pds as (
    select
        years.scenario,
        years.horizon,
        starts.* exclude (log_odds, starting_pd),
        economy.default_rate,
        economy.starting_default_rate,
        -- A firm that is not simulated moves like the mean.
        if(years.horizon = 0, starts.starting_pd, coalesce(
            drawn.pd,
            {{ probability(log_odds('starts.pd_if_current') ~ ' + coalesce(economy.move, 0)') }}
        )) as pd,
        coalesce(stressed.to_lower, years.to_lower) as to_lower,
        coalesce(stressed.to_upper, years.to_upper) as to_upper
    from starts
    cross join years
    left join economy using (scenario, horizon)
    left join drawn using (scenario, horizon, firm_id)
    left join stressed using (scenario, horizon, firm_id)
)

select
    pds.* exclude (to_lower, to_upper),
    {% for side in ['lower', 'upper'] %}
        {{ probability(log_odds('pds.pd') ~ ' + basis.slope * pds.to_' ~ side) }}
            as pd_{{ side }}{% if not loop.last %},{% endif %}
    {% endfor %}
from pds
cross join {{ ref('capital_basis') }} as basis
