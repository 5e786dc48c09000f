-- Runs each loan through the stages of IFRS 9, for its allowance, impairment and weighted assets.
-- A row per scenario, horizon, lender and firm. Until the last step, all is per unit at default.
{% set flows = ['on_defaults', 'on_transfers', 'on_remeasurement'] -%}

with shares as (
    select
        stages.*,
        parameters.lgd,
        parameters.risk_weight,
        lifetimes.lifetime_pd,
        if(stages.is_in_default, 0, {{ survival('stages.pd') }}) as performing,
        performing * (1 - stages.share_worsened) as stage_1,
        performing * stages.share_worsened as stage_2,
        stages.stage_1_pd * parameters.lgd as stage_1_rate,
        lifetimes.lifetime_loss_rate as stage_2_rate
    from {{ ref('capital_stages') }} as stages
    inner join {{ ref('capital_parameters') }} as parameters using (scenario, horizon, loan_number)
    inner join {{ ref('capital_lifetimes') }} as lifetimes using (scenario, horizon, loan_number)
    window earlier as (
        partition by scenario, loan_number
        order by horizon rows between unbounded preceding and 1 preceding
    )
),

-- A default keeps the LGD of the year in which it happened.
allowances as (
    select
        *,
        if(is_in_default, starting_lgd, coalesce(sum(performing * pd * lgd) over earlier, 0))
            as lost
    from shares
    window earlier as (
        partition by scenario, loan_number
        order by horizon rows between unbounded preceding and 1 preceding
    )
),

years as (
    select
        now.*,
        before.stage_1 * before.stage_1_pd as from_1_to_3,
        before.stage_2 * before.stage_2_pd as from_2_to_3,
        now.stage_2 - (before.stage_2 - from_2_to_3) as from_1_to_2,
        from_1_to_3 * (before.lgd - before.stage_1_rate)
        + from_2_to_3 * (before.lgd - before.stage_2_rate) as on_defaults,
        from_1_to_2 * (now.stage_2_rate - now.stage_1_rate) as on_transfers,
        (before.stage_1 - from_1_to_3) * (now.stage_1_rate - before.stage_1_rate)
        + (before.stage_2 - from_2_to_3) * (now.stage_2_rate - before.stage_2_rate)
            as on_remeasurement,
        -- The formula gives a defaulted loan nothing. Here what is not provided for weighs 150%.
        coalesce(
            lenders.fixed_risk_weight,
            now.performing * now.risk_weight + 1.5 * (1 - now.performing - now.lost)
        ) as whole_weight
    from allowances as now
    inner join {{ ref('capital_lenders') }} as lenders on now.lender_id = lenders.lender_id
    left join allowances as before
        on now.scenario = before.scenario
            and now.loan_number = before.loan_number
            and now.horizon = before.horizon + 1
)

select
    scenario,
    horizon,
    lender_id,
    firm_id,
    sector,
    is_in_default,
    is_scored,
    sum(exposure) as exposure,
    sum(undrawn) as undrawn,
    sum(exposure_at_default) as exposure_at_default,
    if(is_in_default, 1, max(pd)) as pd,
    {% for name, value in {
        'lifetime_pd': 'if(is_in_default, 1, lifetime_pd)',
        'lgd': 'if(is_in_default, starting_lgd, lgd)',
        'stage_2_share': 'stage_2',
        'risk_weight': 'whole_weight',
    }.items() %}
        weighted_avg({{ value }}, exposure_at_default) as {{ name }},
    {% endfor %}
    1 - max(performing) as stage_3_share,
    if(is_in_default, 1, max(risk_weight_pd)) as risk_weight_pd,
    sum(exposure_at_default * (stage_1 * stage_1_rate + stage_2 * stage_2_rate + lost))
        as expected_credit_loss,
    sum(exposure_at_default * lost) as loss_in_default,
    {% for name in flows %}
        sum(exposure_at_default * coalesce({{ name }}, 0)) as impairment_{{ name }},
    {% endfor %}
    impairment_{{ flows | join(' + impairment_') }}
        as impairment,
    bool_or(is_lgd_assumed) as is_lgd_assumed,
    bool_or(is_maturity_assumed) as is_maturity_assumed,
    bool_or(origination_pd is null) as is_origination_pd_assumed
from years
group by scenario, horizon, lender_id, firm_id, sector, is_in_default, is_scored
