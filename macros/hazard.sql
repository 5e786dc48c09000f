{#- The covariates of the hazard models, as SQL by name: Table 2 of Christoffersen, Matin and
    Mølgaard (2018). Their floor of 10,000 kroner on a denominator is 1% of size here, which suits
    any currency. -#}
{% macro hazard_definitions(now='now', before='before') %}
    {%- set a = now ~ '.' -%}
    {%- set size, last_size = firmstress.firm_size(now), firmstress.firm_size(before) -%}
    {%- set scaled = {
        'liquid_assets': firmstress.variant_definitions(now).liquid_assets_or_residual,
        'total_receivables': '(' ~ a ~ 'receivables + ' ~ a ~ 'other_receivables)',
        'own_funds': firmstress.clip('(' ~ a ~ 'equity + ' ~ a ~ 'provisions)', 0, size),
    } -%}
    {%- for name in [
        'payables', 'receivables', 'tax_payable', 'current_assets', 'deferred_tax', 'depreciation',
        'operating_profit', 'equity', 'dividends', 'long_term_investments', 'financial_income',
        'financial_costs', 'fixed_costs', 'intangible_assets', 'inventory', 'paid_in_capital',
        'land_and_buildings', 'long_term_bank_debt', 'long_term_debt', 'long_term_mortgage_debt',
        'net_profit', 'other_operating_expenses', 'other_receivables', 'other_current_liabilities',
        'personnel_costs', 'prepayments', 'provisions', 'related_party_receivables',
        'retained_earnings', 'short_term_bank_debt', 'short_term_mortgage_debt', 'tangible_assets',
        'taxes', 'current_liabilities',
    ] -%}
        {%- do scaled.update({name: a ~ name}) -%}
    {%- endfor -%}
    {%- set growth = firmstress.ratio(a ~ 'total_liabilities', before ~ '.total_liabilities') -%}
    {%- set definitions = {
        'log_size': firmstress.log_of(size),
        'size_growth': firmstress.log_of(size) ~ ' - ' ~ firmstress.log_of(last_size),
        'liabilities_growth': growth ~ ' - 1',
        'has_doubled_liabilities': 'cast(' ~ growth ~ ' > 2 as double)',
        'has_negative_equity': 'cast(' ~ a ~ 'equity < 0 as double)',
    } -%}
    {%- for name, amount in scaled.items() -%}
        {%- do definitions.update({name ~ '_to_size': amount ~ ' / ' ~ size}) -%}
    {%- endfor -%}
    {%- for name, (amount, base) in {
        'equity_to_paid_in_capital': (a ~ 'equity', a ~ 'paid_in_capital'),
        'net_interest_cover': (
            a ~ 'net_profit', a ~ 'financial_costs - coalesce(' ~ a ~ 'financial_income, 0)'
        ),
        'quick_ratio': (a ~ 'current_assets - ' ~ a ~ 'inventory', a ~ 'current_liabilities'),
        'current_ratio': (a ~ 'current_assets', a ~ 'current_liabilities'),
        'floored_roe': (a ~ 'net_profit', a ~ 'equity'),
    }.items() -%}
        {%- set floored = firmstress.clip(base, '0.01 * ' ~ size, "'inf'") -%}
        {%- do definitions.update({name: '(' ~ amount ~ ') / ' ~ floored}) -%}
    {%- endfor -%}
    {{ return(definitions) }}
{% endmacro %}


{#- The hazard models' covariate for market value, as SQL by name. Christoffersen, Matin and
    Mølgaard have none, since their firms are mostly unlisted. -#}
{% macro market_definitions(now='now', before='before') %}
    {%- set share = '(' ~ now ~ '.market_value / ' ~ firmstress.firm_size(now) ~ ')' -%}
    {{ return({'log_market_value_to_size': firmstress.log_of(share)}) }}
{% endmacro %}


{#- A firm's size: the larger of its assets and its liabilities. This is equation 8 of
    Christoffersen, Matin and Mølgaard, which keeps ratios moderate when equity is negative. -#}
{% macro firm_size(now) -%}
    greatest({{ now }}.total_assets, {{ now }}.total_liabilities)
{%- endmacro %}


{#- The last day of a firm-year's period, or 31 December where the filing gives none. -#}
{% macro period_end(now) -%}
    coalesce({{ now }}.period_end, make_date({{ now }}.fiscal_year, 12, 31))
{%- endmacro %}


{#- The day on which a firm-year's accounts became known: that of filing, or else
    `filing_lag_months` after the period's end. Needs `settings` in the query. -#}
{% macro published_on(now) -%}
    coalesce(
        {{ now }}.filed_on,
        cast({{ firmstress.period_end(now) }} + to_months(settings.filing_lag_months) as date)
    )
{%- endmacro %}
