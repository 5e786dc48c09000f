-- Follows each lender's allowance, capital and capital ratio through each scenario.
-- A row per scenario, horizon and lender, with `all` for the system.
{% set summed = [
    'exposure', 'undrawn', 'impairment', 'impairment_on_defaults', 'impairment_on_transfers',
    'impairment_on_remeasurement', 'loss_in_default',
] -%}
{% set assumed = ['is_rwa_assumed', 'is_profit_assumed', 'is_requirement_assumed'] -%}

with books as (
    select
        scenario,
        horizon,
        lender_id,
        {% for name in summed %}
            sum({{ name }}) as {{ name }},
        {% endfor %}
        sum(expected_credit_loss) as allowance,
        {% for name, stage in [('npl_ratio', 3), ('stage_2_share', 2)] %}
            {{ ratio('sum(exposure * stage_' ~ stage ~ '_share)', 'sum(exposure)') }}
                as {{ name }},
        {% endfor %}
        sum(exposure_at_default * risk_weight) as weighted_loans
    from ({{ with_all_lenders(ref('capital_borrowers')) }}) as loans
    group by all
),

baseline as (
    select
        books.lender_id,
        greatest(avg(books.impairment), 0) as yearly_impairment
    from books
    inner join {{ ref('scenario_list') }} as scenarios using (scenario)
    where scenarios.is_baseline and books.horizon > 0
    group by all
),

amounts as (
    select
        books.scenario,
        books.horizon,
        books.lender_id,
        lenders.risk_weighted_assets is null as is_rwa_assumed,
        lenders.pre_provision_profit is null as is_profit_assumed,
        lenders.capital_requirement is null as is_requirement_assumed,
        first(books.weighted_loans) over path as weighted_at_start,
        coalesce(lenders.risk_weighted_assets, weighted_at_start) as starting_assets,
        -- A lender that weights its loans less than we do has their change scaled down alike.
        starting_assets + (books.weighted_loans - weighted_at_start)
        * least(1, {{ ratio('starting_assets', 'weighted_at_start') }}) as assets,
        if(
            books.horizon = 0,
            0,
            coalesce(lenders.pre_provision_profit, baseline.yearly_impairment, 0)
        ) as profit,
        greatest(first(books.allowance) over path - lenders.provisions, 0) as provision_gap,
        if(books.horizon = 1, provision_gap, 0) as top_up,
        books.horizon * profit as profits,
        sum(books.impairment) over path + if(books.horizon > 0, provision_gap, 0) as losses,
        lenders.capital + profits - losses as own_funds,
        coalesce(lenders.capital_requirement, 0.08) * assets as required,
        {{ clip('required - own_funds', 0, "'inf'") }} as gap
    from books
    inner join {{ ref('capital_lenders') }} as lenders using (lender_id)
    left join baseline using (lender_id)
    window path as (partition by books.scenario, books.lender_id order by books.horizon)
),

-- The system adds up its lenders, unless capital is known only for the whole.
system as (
    select
        scenario,
        horizon,
        'all' as lender_id,
        {% for name in assumed %}
            bool_or({{ name }}) as {{ name }},
        {% endfor %}
        {% for name in [
            'starting_assets', 'assets', 'profit', 'top_up', 'profits', 'losses', 'required', 'gap',
        ] %}
            sum({{ name }}) as {{ name }},
        {% endfor %}
        if(count(own_funds) = count(*), sum(own_funds), null) as own_funds
    from amounts
    where lender_id != 'all'
    group by scenario, horizon
    having count(own_funds) > 0
),

paths as (
    select * from amounts
    where lender_id != 'all' or not exists (select 1 from system)
    union all by name
    select * from system
),

-- It is missing in a year that a weighted scenario does not reach.
weighted as (
    select
        books.horizon,
        books.lender_id,
        sum(weights.weight * books.allowance) as allowance
    from books
    inner join {{ ref('capital_weights') }} as weights using (scenario)
    where weights.is_given
    group by all
    having sum(weights.weight) > 1 - 1e-9
)

select
    books.* exclude (weighted_loans),
    scope.stress_start_year + books.horizon as fiscal_year,
    (select max(book.as_of) from {{ ref('core_book') }} as book) as as_of,
    weighted.allowance as weighted_allowance,
    sum(books.impairment) over (partition by books.scenario, books.lender_id order by books.horizon)
        as cumulative_impairment,
    paths.top_up as provision_top_up,
    paths.profit as pre_provision_profit,
    paths.assets as risk_weighted_assets,
    paths.own_funds as capital,
    {{ ratio('paths.own_funds', 'paths.assets') }} as capital_ratio,
    {{ ratio('paths.required', 'paths.assets') }} as capital_requirement,
    paths.gap as shortfall,
    if(capital_ratio is null, null, paths.profits / paths.starting_assets)
        as ratio_change_by_profit,
    if(capital_ratio is null, null, 0 - paths.losses / paths.starting_assets)
        as ratio_change_by_losses,
    capital_ratio - paths.own_funds / paths.starting_assets as ratio_change_by_risk_weights,
    paths.{{ assumed | join(', paths.') }},
    {{ is_synthetic() }} as is_synthetic
from books
inner join paths using (scenario, horizon, lender_id)
left join weighted using (horizon, lender_id)
cross join {{ ref('run_scope') }} as scope
order by books.scenario, books.horizon, books.lender_id
