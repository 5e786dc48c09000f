-- Finds the range of a headline figure over the methods that measure the same thing: the same
-- firms or loans, and the same meaning of default. A row per scenario, horizon and measure.
{{ config(materialized='firmstress_view') }}

with projections as (
    select * from {{ ref('stress_vulnerability') }}
    where sector = 'all' and size_class = 'all' and horizon > 0 and not is_headline
),

-- The paper's stylised book has every loan at the median PD, so it is another book.
books as (
    select * from {{ ref('bank_capital') }}
    where lender_id = 'all' and starts_with(loss_model, 'book_')
    qualify definition = max(definition) filter (where method = 'book_vasicek') over ()
),

others as (
    {% for relation, names in [
        ('projections', ['mean_pd', 'share_of_debt_with_thin_cover']),
        ('books', ['provisions', 'economic_capital']),
    ] %}
        {% for name in names %}
            select
                scenario,
                horizon,
                '{{ name }}' as measure,
                {{ name }} as value
            from {{ relation }}
            union all
        {% endfor %}
    {% endfor %}
    select
        pds.scenario,
        pds.horizon_months // 12 as horizon,
        'mean_pd' as measure,
        pds.mean_pd as value
    from {{ ref('projected_pds') }} as pds
    inner join {{ ref('run_scope') }} as scope on scope.default_definition = 'insolvency'
    where pds.pd_source = 'intensity_accounts' and pds.sector = 'all' and pds.country = 'all'
        and pds.horizon_months % 12 = 0
)

select
    scenario,
    horizon,
    measure,
    least(min(others.value), quoted.value) as methods_lowest,
    greatest(max(others.value), quoted.value) as methods_highest
from {{ ref('headline_values') }} as quoted
inner join others using (scenario, horizon, measure)
group by scenario, horizon, measure, quoted.value
having methods_highest - methods_lowest > 1e-9 * abs(quoted.value)
