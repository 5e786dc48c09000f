{#- Table 4 of Burova, Penikas and Popova (2020), and the leverage that splits firms in two. -#}
{% macro monthly_definitions(now='now') %}
    {%- set over = firmstress.ratio -%}
    {%- set a = now ~ '.' -%}
    {%- set variants = firmstress.variant_definitions(now) -%}
    {{ return({
        'activity': over(a ~ 'payables', a ~ 'sales'),
        'debt_cover': over(a ~ 'operating_profit', '(' ~ a ~ 'financial_debt + ' ~ a ~ 'payables)'),
        'growth': over(a ~ 'sales', a ~ 'last_sales') ~ ' - 1',
        'equity_share': over(a ~ 'equity', a ~ 'total_assets'),
        'retained_cover': over(
            a ~ 'retained_earnings', '(' ~ a ~ 'short_term_debt + ' ~ a ~ 'payables)'
        ),
        'liquidity': variants.cash_to_assets,
        'roa': variants.profit_with_financial_income_to_assets,
        'leverage': firmstress.indicator_definitions(now).debt_to_assets,
    }) }}
{% endmacro %}


{% macro monthly_ratios() %}
    {{ return(firmstress.monthly_definitions() | reject('eq', 'leverage') | list) }}
{% endmacro %}


{% macro monthly_accounts() %}
    {{ return([
        'payables', 'sales', 'last_sales', 'operating_profit', 'profit_with_financial_income',
        'financial_debt', 'short_term_debt', 'equity', 'retained_earnings', 'cash', 'total_assets',
    ]) }}
{% endmacro %}


{#- Months are counted from year 0, so that they can be added and subtracted. -#}
{% macro month_number(day) -%}
    cast(12 * year({{ day }}) + month({{ day }}) - 1 as integer)
{%- endmacro %}


{% macro month_end(number) -%}
    last_day(make_date({{ number }} // 12, {{ number }} % 12 + 1, 1))
{%- endmacro %}


{% macro monthly_models() %}
    {{ return(['model_1', 'model_2', 'model_3']) }}
{% endmacro %}


{#- A row for each model, from the columns of PDs that start with `prefix`. -#}
{% macro by_monthly_model(prefix) -%}
    unnest({{ firmstress.monthly_models() }}) as model,
    unnest([{{ prefix }}{{ firmstress.monthly_models() | join(', ' ~ prefix) }}]) as pd
{%- endmacro %}
