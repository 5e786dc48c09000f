-- Splits what still performs of each loan between stages 1 and 2, with the PD in each, and gives
-- the PD for its risk weight. A row per scenario, horizon and loan.
{% set has_worsened = '({0} >= 3 * years.reference_pd and {0} > 0.003)' -%}

with years as (
    select
        pds.*,
        loans.* exclude (firm_id, is_in_arrears, is_in_default),
        coalesce(loans.origination_pd, pds.pd_if_current) as reference_pd
    from {{ ref('capital_loans') }} as loans
    inner join {{ ref('capital_pds') }} as pds using (firm_id)
    where loans.exposure_at_default > 0
),

-- These are the same in every year. With a row per loan, DuckDB does not hold the states in memory.
terms as (
    select
        loans.firm_id,
        loans.loan_number,
        today.is_in_arrears,
        coalesce(loans.origination_pd, today.pd_if_current) as reference_pd
    from {{ ref('capital_loans') }} as loans
    inner join {{ ref('capital_pds') }} as today using (firm_id)
    where today.horizon = 0
        and today.scenario = (select min(pds.scenario) from {{ ref('capital_pds') }} as pds)
),

states as (
    select
        states.scenario,
        states.horizon,
        years.loan_number,
        states.weight,
        states.pd,
        years.is_in_arrears or states.is_in_arrears or {{ has_worsened.format('states.pd') }}
            as is_in_stage_2
    from {{ ref('capital_pd_states') }} as states
    inner join terms as years using (firm_id)
),

drawn as (
    select
        scenario,
        horizon,
        loan_number,
        weighted_avg(cast(is_in_stage_2 as integer), weight) as share,
        weighted_avg(if(is_in_stage_2, null, pd), weight) as stage_1_pd,
        weighted_avg(if(is_in_stage_2, pd, null), weight) as stage_2_pd
    from states
    group by all
),

baseline as (
    select pds.* from {{ ref('capital_pds') }} as pds
    inner join {{ ref('scenario_list') }} as scenarios using (scenario)
    where scenarios.is_baseline
),

baseline_end as (
    select max(horizon) as last_horizon from baseline
)

select
    years.* exclude (reference_pd, pd_lower, pd_upper),
    -- A loan without draws takes the mean share of those with them.
    if(years.is_in_arrears, 1, coalesce(
        drawn.share,
        avg(drawn.share) filter (where not (years.is_in_arrears or years.is_in_default))
            over (partition by years.scenario, years.horizon),
        cast({{ has_worsened.format('years.pd') }} as integer)
    )) as share_worsened,
    coalesce(drawn.stage_1_pd, years.pd) as stage_1_pd,
    coalesce(drawn.stage_2_pd, years.pd) as stage_2_pd,
    -- It keeps half of the cycle: of today's gap to the long run, and of the scenario's effect.
    {{ probability(
        log_odds('years.pd_if_current') ~ ' + (basis.log_odds_to_long_run + coalesce('
        ~ log_odds('years.pd') ~ ' - ' ~ log_odds('baseline.pd') ~ ', 0)) / 2'
    ) }} as risk_weight_pd
from years
cross join {{ ref('capital_basis') }} as basis
cross join baseline_end
left join drawn using (scenario, horizon, loan_number)
left join baseline
    on years.firm_id = baseline.firm_id
        and least(years.horizon, baseline_end.last_horizon) = baseline.horizon
