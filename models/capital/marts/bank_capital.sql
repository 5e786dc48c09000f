-- Sets the provisions and capital that each book needs against what its lender holds.
-- A row per scenario, horizon, lender and method.
{% set measures = [
    'value_at_risk', 'expected_shortfall', 'var_std_error', 'shortfall_std_error',
] -%}

with sized as (
    select
        lender_id,
        exposure_source,
        sum(exposure) as exposure,
        count(*) as borrowers,
        sum(exposure * exposure) / pow(sum(exposure), 2) as herfindahl_index,
        list_sum(max(exposure, 10)) / sum(exposure) as top_10_share
    from {{ ref('core_exposures') }}
    group by all
),

losses as (
    select * exclude (contributions, quantiles) from {{ ref('capital_books') }}
    union all by name
    select
        stylised.* exclude ({{ measures | join(', ') }}),
        {% for name in measures %}
            stylised.{{ name }} * sized.exposure as {{ name }},
        {% endfor %}
        sized.lender_id
    from {{ ref('capital_stylised') }} as stylised
    cross join sized
),

-- A lender with loans and no buffers would make the total look too small.
buffers as (
    select
        lender_id,
        lenders.provisions,
        lenders.capital
    from {{ ref('stg_lenders') }} as lenders
    full join sized using (lender_id)
    where lender_id != 'all'
),

given_total as (
    select
        lender_id,
        provisions,
        capital
    from {{ ref('stg_lenders') }}
    where lender_id = 'all'
),

held as (
    select
        totals.lender_id,
        {% for name in ['provisions', 'capital'] %}
            if(count({{ name }}) = count(*), sum({{ name }}), null)
                as {{ name }}_held{% if not loop.last %},{% endif %}
        {% endfor %}
    from ({{ with_total('buffers', 'lender_id') }}) as totals
    where totals.lender_id not in (select given.lender_id from given_total as given)
    group by all
    union all
    select * from given_total
),

mean_reaches as (
    select
        scenario,
        horizon,
        avg(pd_lower - pd) as to_lower,
        avg(pd_upper - pd) as to_upper
    from {{ ref('stressed_firm_years') }}
    group by scenario, horizon
),

-- How far the ends of the PDs' intervals move each book. An unscored borrower moves like the mean.
reaches as (
    select
        'balance_sheet' as pd_source,
        years.scenario,
        years.horizon,
        books.lender_id,
        {% for side in ['lower', 'upper'] %}
            sum(books.exposure * coalesce(own.pd_{{ side }} - own.pd, years.to_{{ side }}))
                as to_{{ side }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from {{ ref('core_exposures') }} as books
    cross join mean_reaches as years
    left join {{ ref('stressed_firm_years') }} as own using (scenario, horizon, firm_id)
    where not books.is_insolvent
    group by years.scenario, years.horizon, books.lender_id
),

economy as (
    select max(history.value) as nominal_gdp
    from {{ ref('core_annual_macro') }} as history
    inner join {{ ref('run_scope') }} as scope on history.year = scope.stress_start_year
    where history.variable = 'nominal_gdp'
)

select
    losses.*,
    {{ capital_method() }} as method,
    sized.* exclude (lender_id),
    held.* exclude (lender_id),
    settings.lgd,
    sized.exposure * losses.pd * settings.lgd as provisions,
    {% for side in ['lower', 'upper'] %}
        if(losses.loss_model like 'book%', provisions + settings.lgd * reaches.to_{{ side }}, null)
            as provisions_{{ side }},
    {% endfor %}
    greatest(losses.value_at_risk - provisions, 0) as economic_capital,
    {{ clip('provisions - held.provisions_held', 0, "'inf'") }} as provisions_shortfall,
    {{ clip('economic_capital - held.capital_held', 0, "'inf'") }} as capital_shortfall,
    {{ ratio('(provisions_shortfall + capital_shortfall)', 'economy.nominal_gdp') }}
        as shortfall_to_gdp,
    {{ is_synthetic() }} as is_synthetic
from losses
inner join sized using (lender_id)
left join held using (lender_id)
left join reaches using (pd_source, scenario, horizon, lender_id)
cross join economy
cross join {{ ref('settings') }} as settings
order by losses.scenario, losses.horizon, losses.lender_id, method
