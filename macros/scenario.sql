{#- The names of the scenario variables that hit firms' accounts directly, through no
    regression. -#}
{% macro direct_shocks() %}
    {{ return(['sales_shock', 'cost_shock', 'rate_shock', 'spread_shock', 'exchange_rate_shock']) }}
{% endmacro %}


{#- The names of the other scenario variables that the stress test reads. -#}
{% macro path_variables() %}
    {{ return([
        'gdp_growth', 'policy_rate', 'credit_to_gdp', 'credit_boom', 'credit_spread',
        'stock_index', 'stock_return', 'exchange_rate', 'inflation',
    ]) }}
{% endmacro %}


{#- A query with each row of `relation` four times: by sector and size class, and under each
    total. -#}
{% macro by_sector_and_size(relation) -%}
    {{ firmstress.with_total('(' ~ firmstress.with_total(relation) ~ ')', 'size_class') }}
{%- endmacro %}


{#- The macro variables that the simulation reads, as aggregates over (variable, value) rows. -#}
{% macro macro_columns() -%}
    {%- for name in ['gdp_growth', 'inflation', 'policy_rate', 'credit_spread', 'stock_return'] %}
    max(value) filter (where variable = '{{ name }}') / 100 as {{ name }},
    {%- endfor %}
    max(value) filter (where variable = 'stock_index' and value > 0) as stock_index,
    max(value) filter (where variable = 'exchange_rate' and value > 0) as exchange_rate,
    max(value) filter (where variable = 'credit_boom') as own_boom,
    max(value) filter (
        where variable = (select chosen.macro_covariate from {{ ref('settings') }} as chosen)
    ) as macro_covariate
{%- endmacro %}


{#- The GDP growth of an ordinary year, as the reference sensitivities take it. NULL without them. -#}
{% macro reference_growth() -%}
    (
        select max(equations.median) from {{ ref('scenario_equations') }} as equations
        where equations.is_reference and equations.term = 'gdp_growth'
    )
{%- endmacro %}


{#- The firms of the years that meet `condition`, as a simulation starts from them. -#}
{% macro starting_firms(condition) -%}
select
    {#- A filing may miss balance by the tolerance, and the simulation may not. #}
    firm_years.* exclude ({{ firmstress.further_definitions() | join(', ') }})
    replace (firm_years.total_assets - firm_years.total_liabilities as equity),
    firms.size_class,
    firms.exclusion
from {{ ref('core_firm_years') }} as firm_years
inner join {{ ref('core_eligibility') }} as firms using (firm_id, fiscal_year)
cross join {{ ref('run_scope') }} as scope
where {{ condition }}
{%- endmacro %}


{#- The columns of fragility for an observed year. They have the form of a simulated year's, where a
    condition is a share of draws. -#}
{% macro observed_fragility(now) -%}
    {{ now }}.financial_debt,
    {%- set threshold = '(select cover_threshold from ' ~ ref('settings') ~ ')' %}
    {%- for name, condition in firmstress.fragility_definitions(now, threshold).items() %}
    cast({{ condition }} as double) as {{ name }},
    cast({{ condition }} as double) * {{ now }}.financial_debt as debt_with_{{ name }},
    {%- endfor %}
    cast({{ now }}.financial_debt > 0 as double) as has_debt,
    greatest(-{{ now }}.equity, 0) as equity_shortfall
{%- endmacro %}


{#- The share of debt in a condition of fragility, where that is known. It is an aggregate over rows
    with the columns of `observed_fragility`. -#}
{% macro share_of_debt_with(condition) -%}
    sum(debt_with_{{ condition }})
    / nullif(sum(financial_debt) filter (where {{ condition }} is not null), 0)
{%- endmacro %}


{#- Whether a scenario's name says that it is a baseline. -#}
{% macro is_named_as_baseline(scenario) -%}
    regexp_full_match(
        {{ scenario }},
        '(?i)((supervisory|\d{4})[ _-])*(base|baseline|central)([ _-](case|scenario|\d{4}))*'
    )
{%- endmacro %}
