{% macro balance_accounts() %}
    {{ return([
        'total_assets', 'total_liabilities', 'equity', 'paid_in_capital', 'retained_earnings',
        'market_value', 'current_assets', 'cash', 'short_term_investments', 'receivables',
        'inventory', 'long_term_investments', 'current_liabilities', 'short_term_debt',
        'long_term_debt', 'payables', 'employee_provisions', 'other_current_liabilities',
        'tangible_assets', 'land_and_buildings', 'intangible_assets', 'other_receivables',
        'related_party_receivables', 'prepayments', 'provisions', 'deferred_tax', 'tax_payable',
        'short_term_bank_debt', 'long_term_bank_debt', 'short_term_mortgage_debt',
        'long_term_mortgage_debt', 'foreign_currency_debt',
    ]) }}
{% endmacro %}


{#- The accounts that depend on the length of the period. -#}
{% macro flow_accounts() %}
    {{ return([
        'sales', 'operating_costs', 'depreciation', 'other_operating_income',
        'other_operating_gains', 'operating_profit', 'financial_income', 'financial_costs',
        'pretax_profit', 'taxes', 'discontinued_profit', 'net_profit', 'operating_cash_flow',
        'fixed_costs', 'personnel_costs', 'other_operating_expenses', 'dividends',
    ]) }}
{% endmacro %}


{% macro all_accounts() %}
    {{ return(firmstress.balance_accounts() + firmstress.flow_accounts()) }}
{% endmacro %}


{#- Rounded, so that a year of 52 or 53 weeks has 12. -#}
{% macro months_between(first_day, last_day) -%}
    cast(round(({{ last_day }} - {{ first_day }}) / 30.4375) as integer)
{%- endmacro %}
