{#- The ratios of the monthly PD, as SQL by name: Table 4 of Burova, Penikas and Popova (2020), and
    the leverage that splits firms in two. -#}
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


{#- The names of the ratios that the monthly PD regresses on, which is all but leverage. -#}
{% macro monthly_ratios() %}
    {{ return(firmstress.monthly_definitions() | reject('eq', 'leverage') | list) }}
{% endmacro %}


{#- The names of the accounts that `monthly_definitions` reads. -#}
{% macro monthly_accounts() %}
    {{ return([
        'payables', 'sales', 'last_sales', 'operating_profit', 'profit_with_financial_income',
        'financial_debt', 'short_term_debt', 'equity', 'retained_earnings', 'cash', 'total_assets',
    ]) }}
{% endmacro %}


{#- The number of a date's month, counted from year 0 so that months can be added and
    subtracted. -#}
{% macro month_number(day) -%}
    cast(12 * year({{ day }}) + month({{ day }}) - 1 as integer)
{%- endmacro %}


{#- The last day of the month with that `month_number`. -#}
{% macro month_end(number) -%}
    last_day(make_date({{ number }} // 12, {{ number }} % 12 + 1, 1))
{%- endmacro %}


{#- The names of the paper's three specifications of the monthly PD. -#}
{% macro monthly_models() %}
    {{ return(['model_1', 'model_2', 'model_3']) }}
{% endmacro %}


{#- The names of all monthly models, in alphabetical order. -#}
{% macro scored_monthly_models() %}
    {{ return(firmstress.monthly_models() + ['registry']) }}
{% endmacro %}


{#- What a monthly model says of a borrower: the `measure` of its row in `monthly_pd_models`. -#}
{% macro measure_of(model) -%}
    if({{ model }} = 'registry', 'registry', 'ratios')
{%- endmacro %}


{#- The columns of PDs that start with `prefix`, as one column with a row for each of `models`. -#}
{% macro by_monthly_model(prefix, models) -%}
    unnest([{{ prefix }}{{ models | join(', ' ~ prefix) }}])
{%- endmacro %}


{#- The populations that a borrower's month counts in, as a list. -#}
{% macro monthly_populations(is_in_default) -%}
    ['filed', if({{ is_in_default }}, 'defaulted', 'performing')]
{%- endmacro %}


{#- Whether a row of `adjustments` is the one for a row of `months`, given `settings`. -#}
{% macro is_adjustment_of(months) -%}
    {{ months }}.period = adjustments.period
    and if(settings.monthly_adjustment = 'industry', {{ months }}.industry, 'all')
    = adjustments.industry
{%- endmacro %}


{#- A monthly PD times the adjustment's `factor`, where that is known. -#}
{% macro adjusted(pd, factor) -%}
    {{ firmstress.clip('(' ~ pd ~ ' * coalesce(' ~ factor ~ ', 1))', 0, 1) }}
{%- endmacro %}


{#- The adjusted PD of a `model`, whose column starts with `prefix`. The adjustment stands in for
    current arrears, which the registry's model knows. -#}
{% macro adjusted_by_model(prefix, model, factor) -%}
    {{ prefix ~ model if model == 'registry' else firmstress.adjusted(prefix ~ model, factor) }}
{%- endmacro %}


{#- A monthly PD kept off 0 and 1, so that it has a log score. -#}
{% macro off_the_ends(pd) -%}
    {{ firmstress.clip(pd, 0.000005, 0.999995) }}
{%- endmacro %}


{#- A query with a row per firm and calendar `year` of `months`. For each of `marks`, an integer has
    a bit for each month in which it holds, from three years before to one after. Joining that is
    several times faster than a window over the months. `months_with` reads it. -#}
{% macro month_masks(months, marks) -%}
    select
        firm_id,
        own_year + ahead as year,
        {% for name in marks %}
            bit_or({{ name }} << (36 - 12 * ahead)) as {{ name }}{{ ',' if not loop.last }}
        {% endfor %}
    from (
        select
            firm_id,
            period // 12 as own_year,
            {% for name, condition in marks.items() %}
                bit_or(if({{ condition }}, cast(1 as bigint) << (period % 12), 0)) as {{ name }},
            {% endfor %}
            unnest([-1, 0, 1, 2, 3]) as ahead
        from {{ months }}
        group by firm_id, own_year
    )
    group by all
{%- endmacro %}


{#- The bits of a `mask` from `month_masks`, for the months `first` to `last` after `period`.
    The lowest is the first. -#}
{% macro months_with(mask, period, first, last) -%}
    ((coalesce({{ mask }}, 0) >> ({{ period }} % 12 + {{ 36 + first }}))
    & {{ 2 ** (last - first + 1) - 1 }})
{%- endmacro %}
