select
    this_year.firm_id,
    this_year.fiscal_year,
    this_year.sector,
    list_transform(scope.pd_covariates, lambda name: this_year.extras[name]) as covariates,
    {% for name in indicator_definitions() %}
        this_year.{{ name }},
    {% endfor %}
    {{ as_columns(further_definitions('this_year', 'last_year')) }}
from {{ ref('core_firm_years') }} as this_year
cross join {{ ref('run_scope') }} as scope
left join {{ ref('core_firm_years') }} as last_year
    on this_year.firm_id = last_year.firm_id and this_year.fiscal_year = last_year.fiscal_year + 1
