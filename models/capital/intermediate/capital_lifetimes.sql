-- Follows each loan over its remaining life, for its lifetime PD and the loss that stage 2 carries.
-- A row per scenario, horizon and loan. Today no scenario is known, so horizon 0 weights them.
with ends as (
    select
        scenario,
        max(horizon) as last_horizon
    from {{ ref('capital_pds') }}
    group by scenario
),

steps as (
    select
        stages.scenario,
        stages.horizon,
        stages.loan_number,
        stages.firm_id,
        stages.years_left,
        stages.discount_rate,
        stages.starting_lgd,
        {{ log_odds('stages.stage_2_pd') }} - {{ log_odds('stages.pd') }} as stage_2_excess,
        ends.last_horizon,
        unnest(range(cast(ceil(stages.years_left) as integer))) as step
    from {{ ref('capital_stages') }} as stages
    inner join ends using (scenario)
),

-- After the scenario, the gap to the term structure fades. So does the excess of stage 2.
years as (
    select
        steps.*,
        steps.horizon + steps.step as year,
        {% for name, year in [('usual', 'year'), ('usual_at_end', 'pds.horizon')] %}
            coalesce(
                terms.log_odds[least({{ year }} + 1, len(terms.log_odds))],
                {{ log_odds('pds.pd_if_current') }}
            ) as {{ name }},
        {% endfor %}
        usual + ({{ log_odds('pds.pd') }} - usual_at_end)
        * pow(basis.persistence, year - pds.horizon) as mean_log_odds,
        mean_log_odds + steps.stage_2_excess * pow(basis.persistence, steps.step) as worse_log_odds,
        least(steps.years_left - steps.step, 1) as part_of_year,
        1 - pow(1 - {{ probability('mean_log_odds') }}, part_of_year) as mean_pd,
        1 - pow(1 - {{ probability('worse_log_odds') }}, part_of_year) as worse_pd,
        coalesce(parameters.lgd, steps.starting_lgd) as lgd
    from steps
    cross join {{ ref('capital_basis') }} as basis
    inner join {{ ref('capital_pds') }} as pds
        on steps.scenario = pds.scenario
            and steps.firm_id = pds.firm_id
            and least(steps.horizon + steps.step, steps.last_horizon) = pds.horizon
    left join {{ ref('capital_term_pds') }} as terms on steps.firm_id = terms.firm_id
    left join {{ ref('capital_parameters') }} as parameters
        on steps.scenario = parameters.scenario
            and steps.loan_number = parameters.loan_number
            and steps.horizon + steps.step = parameters.horizon
),

losses as (
    select
        *,
        {{ survival('worse_pd') }} * worse_pd * lgd / pow(1 + discount_rate, step) as loss
    from years
    window earlier as (
        partition by scenario, horizon, loan_number
        order by step rows between unbounded preceding and 1 preceding
    )
),

lifetimes as (
    select
        scenario,
        horizon,
        loan_number,
        1 - product(1 - mean_pd) as lifetime_pd,
        sum(loss) as lifetime_loss_rate
    from losses
    group by all
),

today as (
    select
        lifetimes.loan_number,
        sum(weights.weight * lifetimes.lifetime_pd) as lifetime_pd,
        sum(weights.weight * lifetimes.lifetime_loss_rate) as lifetime_loss_rate
    from lifetimes
    inner join {{ ref('capital_weights') }} as weights using (scenario)
    where lifetimes.horizon = 0
    group by all
)

select * from lifetimes
where horizon > 0
union all by name
select
    ends.scenario,
    0 as horizon,
    today.*
from today
cross join ends
