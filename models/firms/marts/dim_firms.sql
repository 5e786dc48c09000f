-- Lists the firms that file or borrow, with their latest name, sector and country. A row per firm.
with filers as (
    select
        firm_id,
        {% for name in ['name', 'sector', 'industry_code', 'country'] %}
            arg_max({{ name }}, fiscal_year) as {{ name }},
        {% endfor %}
        min(fiscal_year) as first_year,
        max(fiscal_year) as last_year
    from {{ ref('core_firm_years') }}
    group by firm_id
),

borrowers as (
    select distinct firm_id from {{ ref('core_book') }}
)

select
    firm_id,
    filers.* exclude (firm_id),
    {{ is_synthetic() }} as is_synthetic
from filers
full join borrowers using (firm_id)
order by firm_id
