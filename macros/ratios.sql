{#- The one definition of each ratio, for observed and simulated years alike. `now` and `before`
    are table aliases; `before` is the previous fiscal year, and is all NULL after a gap. -#}

{#- The paper's features of the PD models, as SQL by name: Table 3 of Cuesta-Mora and Gómez
    (2025). -#}
{% macro indicator_definitions(now='now', before='before') %}
    {%- set over = firmstress.ratio -%}
    {%- set growth = firmstress.arcsinh_growth -%}
    {%- set a = now ~ '.' -%}
    {{ return({
        'cost_to_sales': over(a ~ 'operating_costs', a ~ 'sales'),
        'asset_turnover': over(a ~ 'sales', a ~ 'total_assets'),
        'operating_roa': over(a ~ 'operating_profit', a ~ 'total_assets'),
        'operating_margin': over(a ~ 'operating_profit', a ~ 'sales'),
        'operating_roe': over(a ~ 'operating_profit', a ~ 'equity'),
        'roa': over(a ~ 'net_profit', a ~ 'total_assets'),
        'net_margin': over(a ~ 'net_profit', a ~ 'sales'),
        'roe': over(a ~ 'net_profit', a ~ 'equity'),
        'assets_to_equity': over(a ~ 'total_assets', a ~ 'equity'),
        'debt_to_assets': over(a ~ 'financial_debt', a ~ 'total_assets'),
        'interest_cover': over(a ~ 'operating_profit', a ~ 'financial_costs'),
        'debt_to_sales': over(a ~ 'financial_debt', a ~ 'sales'),
        'log_assets': firmstress.log_of(a ~ 'total_assets'),
        'log_sales': firmstress.log_of(a ~ 'sales'),
        'costs_growth': growth('operating_costs', now, before),
        'sales_growth': growth('sales', now, before),
        'debt_growth': growth('financial_debt', now, before),
        'equity_growth': growth('equity', now, before),
        'assets_growth': growth('total_assets', now, before),
    }) }}
{% endmacro %}


{#- Features beyond Table 3, which the PD models use wherever the input has the accounts.
    `firm_years` publishes those that its contract names. -#}
{% macro further_definitions(now='now', before='before') %}
    {%- set over = firmstress.ratio -%}
    {%- set a = now ~ '.' -%}
    {%- set variants = firmstress.variant_definitions(now) -%}
    {%- set assets, liabilities = a ~ 'total_assets', a ~ 'total_liabilities' -%}
    {{ return({
        'retained_earnings_to_assets': over(a ~ 'retained_earnings', assets),
        'liabilities_to_assets': over(liabilities, assets),
        'ebitda_to_liabilities': over(
            '(' ~ a ~ 'operating_profit + ' ~ a ~ 'depreciation)', liabilities
        ),
        'working_capital_to_assets': over(
            '(' ~ a ~ 'current_assets - ' ~ a ~ 'current_liabilities)', assets
        ),
        'current_liabilities_to_assets': over(a ~ 'current_liabilities', assets),
        'liquid_assets_to_assets': variants.cash_or_residual_to_assets,
        'inventory_to_assets': over(a ~ 'inventory', assets),
        'receivables_to_assets': over(a ~ 'receivables', assets),
        'depreciation_to_assets': over(a ~ 'depreciation', assets),
        'market_value_to_liabilities': over(a ~ 'market_value', liabilities),
        'market_value_to_assets': over(a ~ 'market_value', assets),
        'market_value_growth': firmstress.log_change('market_value', now, before),
        'log_market_value': firmstress.log_of(a ~ 'market_value'),
        'profit_to_market_assets': over(
            a ~ 'net_profit', '(' ~ a ~ 'market_value + ' ~ liabilities ~ ')'
        ),
    }) }}
{% endmacro %}


{#- The measures of liquidity and of the return on assets that a paper defines in its own way. Saved
    models and marts keep the paper's word for each, and docs/firms.md says which word is which
    formula. -#}
{% macro variant_definitions(now='now') %}
    {%- set over = firmstress.ratio -%}
    {%- set a = now ~ '.' -%}
    {%- set assets = a ~ 'total_assets' -%}
    {%- set residual = a ~ 'current_assets - ' ~ a ~ 'inventory - ' ~ a ~ 'receivables' -%}
    {{ return({
        'cash_to_assets': over(a ~ 'cash', assets),
        'cash_or_residual_to_assets': over('coalesce(' ~ a ~ 'cash, ' ~ residual ~ ')', assets),
        'liquid_assets_or_residual':
            'coalesce(' ~ firmstress.liquid_assets(now) ~ ', ' ~ residual ~ ')',
        'profit_with_financial_income_to_assets': over(a ~ 'profit_with_financial_income', assets),
    }) }}
{% endmacro %}


{#- Cash plus any short-term investments. NULL when cash is missing. -#}
{% macro liquid_assets(now) -%}
    {{ now }}.cash + coalesce({{ now }}.short_term_investments, 0)
{%- endmacro %}


{#- Forms of interest cover and of EBITDA to liabilities that never improve as debt or interest
    rises, even for a firm with a loss. -#}
{% macro monotone_definitions(now='now', before='before') %}
    {%- set over, clip = firmstress.ratio, firmstress.clip -%}
    {%- set a = now ~ '.' -%}
    {%- set interest = clip(a ~ 'financial_costs', 0, "'inf'") -%}
    {%- set profit = clip(a ~ 'operating_profit', 0, "'inf'") -%}
    {%- set ebitda = clip(a ~ 'operating_profit + ' ~ a ~ 'depreciation', 0, "'inf'") -%}
    {{ return({
        'interest_burden': 'if(' ~ interest ~ ' = 0, 0, '
            ~ interest ~ ' / (' ~ interest ~ ' + ' ~ profit ~ '))',
        'financial_costs_to_assets': over(a ~ 'financial_costs', a ~ 'total_assets'),
        'positive_ebitda_to_liabilities': over(ebitda, a ~ 'total_liabilities'),
    }) }}
{% endmacro %}


{#- The variables of the regressions that move firms, as SQL by name: footnote 5 and equations 10
    and 11 of Cuesta-Mora and Gómez (2025). -#}
{% macro regression_definitions(now='now', before='before') %}
    {%- set over = firmstress.ratio -%}
    {%- set lagged_assets = before ~ '.total_assets' -%}
    {{ return({
        'log_sales_change': firmstress.log_change('sales', now, before),
        'log_costs_change': firmstress.log_change('operating_costs', now, before),
        'log_market_value_change': firmstress.log_change('market_value', now, before),
        'debt_to_lagged_assets': over(now ~ '.financial_debt', lagged_assets),
        'sales_to_lagged_assets': over(now ~ '.sales', lagged_assets),
        'profit_to_lagged_assets': over(now ~ '.net_profit', lagged_assets),
    }) }}
{% endmacro %}


{#- The weak-tail indicators of Table 1 in Chan-Lau and others (2017), by name. Each is its
    direction, 1 when high is risky, and its SQL. -#}
{% macro tail_definitions(now='now', before='before') %}
    {%- set over = firmstress.ratio -%}
    {%- set a, b = now ~ '.', before ~ '.' -%}
    {%- set mean_debt = '((' ~ a ~ 'financial_debt + ' ~ b ~ 'financial_debt) / 2)' -%}
    {{ return({
        'debt_to_assets': (1, a ~ 'debt_to_assets'),
        'effective_interest_rate': (1, over(a ~ 'financial_costs', mean_debt)),
        'short_term_liability_ratio': (1, over(a ~ 'current_liabilities', a ~ 'total_liabilities')),
        'roa': (-1, a ~ 'roa'),
        'sales_growth_rate': (-1, over(a ~ 'sales', b ~ 'sales') ~ ' - 1'),
        'cash_to_debt': (-1, over(a ~ 'liquid_assets', a ~ 'financial_debt')),
    }) }}
{% endmacro %}


{#- The conditions of fragility that a stress test counts, as SQL by name. A firm that pays no
    interest has nothing to cover. A firm that misses a limit by a rounding error is at the limit,
    and not below it. -#}
{% macro fragility_definitions(now='now', cover_threshold='{threshold}') %}
    {%- set a = now ~ '.' -%}
    {{ return({
        'low_cover': firmstress.is_cover_below(1, now),
        'thin_cover': firmstress.is_cover_below(cover_threshold, now),
        'thin_cover_with_cash': firmstress.is_cover_below(cover_threshold, now, a ~ 'liquid_assets'),
        'negative_net_cash': a ~ 'net_cash < -1e-12 * ' ~ a ~ 'total_assets',
        'negative_equity': a ~ 'equity < -1e-12 * ' ~ a ~ 'total_assets',
    }) }}
{% endmacro %}


{#- Whether operating profit plus `cash` is under `threshold` times positive financial costs. -#}
{% macro is_cover_below(threshold, now, cash=0) -%}
    case
        when {{ now }}.operating_profit + {{ cash }} is not null
            then {{ now }}.financial_costs > 0
            and {{ now }}.operating_profit + {{ cash }}
            < {{ threshold }} * {{ now }}.financial_costs * (1 - 1e-12)
    end
{%- endmacro %}


{#- The ratios whose percentiles a stress test reports. -#}
{% macro charted_ratios() %}
    {{ return(['sales_growth', 'interest_cover', 'roa', 'operating_margin', 'debt_to_assets']) }}
{% endmacro %}


{#- A select list from a mapping of column names to SQL. -#}
{% macro as_columns(definitions) -%}
    {%- for name, expression in definitions.items() %}
    {{ expression }} as {{ name }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{#- A quotient that is NULL unless the denominator is positive: a loss over negative equity would
    read as a return, and DuckDB's 0 / 0 is a NaN that compares above every number. -#}
{% macro ratio(numerator, denominator) -%}
    case when {{ denominator }} > 0 then {{ numerator }} / {{ denominator }} end
{%- endmacro %}


{#- `value`, kept between two limits. Unlike `least` and `greatest`, it leaves a missing value
    missing. -#}
{% macro clip(value, lowest, highest) -%}
    case
        when {{ value }} < {{ lowest }} then {{ lowest }}
        when {{ value }} > {{ highest }} then {{ highest }}
        else {{ value }}
    end
{%- endmacro %}


{#- The natural log of `amount`, or NULL unless that is positive. -#}
{% macro log_of(amount) -%}
    ln(case when {{ amount }} > 0 then {{ amount }} end)
{%- endmacro %}


{#- The change in the log of `account` between two table aliases. NULL unless both are positive. -#}
{% macro log_change(account, now, before) -%}
    {{ firmstress.log_of(now ~ '.' ~ account) }} - {{ firmstress.log_of(before ~ '.' ~ account) }}
{%- endmacro %}


{#- The change in the arcsinh of `account` between two table aliases. It is like a log change, but
    also exists for zero and negative amounts. -#}
{% macro arcsinh_growth(account, now, before) -%}
    asinh({{ now }}.{{ account }}) - asinh({{ before }}.{{ account }})
{%- endmacro %}
