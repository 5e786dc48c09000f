-- Sets the provisions and capital that each book needs against what its lender holds.
-- A row per scenario, horizon, lender and method.
{% set measures = [
    'value_at_risk', 'expected_shortfall', 'var_std_error', 'shortfall_std_error',
] -%}

with borrowers as (
    select
        lender_id,
        firm_id,
        exposure_source,
        sum(exposure) as exposure,
        sum(exposure_at_default) as exposure_at_default
    from ({{ with_all_lenders(ref('capital_loans')) }}) as loans
    group by all
),

sized as (
    select
        lender_id,
        exposure_source,
        sum(exposure) as exposure,
        sum(exposure_at_default) as exposure_at_default,
        count(*) as borrowers,
        {{ ratio('sum(exposure * exposure)', 'pow(sum(exposure), 2)') }} as herfindahl_index,
        {{ ratio('list_sum(max(exposure, 10))', 'sum(exposure)') }} as top_10_share
    from borrowers
    group by all
),

expected as (
    select
        pd_source,
        scenario,
        horizon,
        lender_id,
        weighted_avg(cast(is_scored as integer), exposure_at_default)
            as share_of_exposure_scored,
        weighted_avg(cumulative_pd, exposure_at_default) as pd,
        sum(lost + at_stake) / sum(exposure_at_default) as lgd,
        sum(lost) as loss_in_default,
        sum(provisions) as provisions,
        sum(provisions_lower) as provisions_lower,
        sum(provisions_upper) as provisions_upper
    from {{ ref('capital_book_risks') }}
    group by all
),

losses as (
    select * exclude (contributions, quantiles)
    from {{ ref('capital_books') }}
    inner join expected using (pd_source, scenario, horizon, lender_id)
    union all by name
    select
        stylised.* exclude ({{ measures | join(', ') }}),
        {% for name in measures %}
            stylised.{{ name }} * sized.exposure_at_default as {{ name }},
        {% endfor %}
        sized.lender_id,
        settings.lgd,
        sized.exposure_at_default * stylised.pd * settings.lgd as provisions
    from {{ ref('capital_stylised') }} as stylised
    cross join sized
    cross join {{ ref('settings') }} as settings
),

economy as (
    select
        max(history.year) as gdp_year,
        max(history.value) as nominal_gdp
    from {{ ref('core_annual_macro') }} as history
    inner join {{ ref('run_scope') }} as scope on history.year = scope.stress_start_year
    where history.variable = 'nominal_gdp' and history.value > 0
)

select
    losses.*,
    {{ capital_method() }} as method,
    if(losses.pd_source = 'balance_sheet', basis.definition, 'insolvency') as definition,
    sized.* exclude (lender_id),
    held.provisions as provisions_held,
    held.capital as capital_held,
    greatest(losses.value_at_risk - losses.provisions, 0) as economic_capital,
    {{ clip('losses.provisions - held.provisions', 0, "'inf'") }} as provisions_shortfall,
    {{ clip('economic_capital - held.capital', 0, "'inf'") }} as capital_shortfall,
    {{ ratio('(provisions_shortfall + capital_shortfall)', 'economy.nominal_gdp') }}
        as shortfall_to_gdp,
    economy.gdp_year,
    economy.nominal_gdp,
    losses.provisions / economy.nominal_gdp as provisions_to_gdp,
    economic_capital / economy.nominal_gdp as economic_capital_to_gdp,
    held.provisions / economy.nominal_gdp as provisions_held_to_gdp,
    held.capital / economy.nominal_gdp as capital_held_to_gdp,
    {{ is_synthetic() }} as is_synthetic
from losses
inner join sized using (lender_id)
inner join {{ ref('capital_lenders') }} as held using (lender_id)
cross join economy
cross join {{ ref('capital_basis') }} as basis
order by losses.scenario, losses.horizon, losses.lender_id, method
