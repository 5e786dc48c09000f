-- Puts each SEC report in our accounts, in dollars.
-- A row per download, annual report and year (own or comparative).
{%- set from_balances = [
    'total_assets', 'total_liabilities', 'equity', 'short_term_debt', 'long_term_debt',
    'retained_earnings', 'intangible_assets',
] -%}
{%- set from_incomes = [
    'sales', 'operating_profit', 'financial_income', 'financial_costs', 'pretax_profit', 'taxes',
    'net_profit', 'depreciation', 'dividends',
] %}

select
    filings.firm_id,
    filings.fiscal_year,
    filings.period_end,
    filings.period_months,
    filings.filed_on,
    filings.is_comparative,
    true as is_consolidated,
    filings.name,
    -- Other currencies must never be added to dollars, and a bank's lines mean other things.
    {% for account in account_names() %}
        {%- set table = 'balances' if account in from_balances
            else 'incomes' if account in from_incomes else 'reports' %}
        case
            when filings.currency != 'USD' then null
            {% if account != 'total_assets' %}
                when filings.is_financial then null
            {% endif %}
            else {{ table }}.{{ account }}
        end as {{ account }},
    {% endfor %}
    filings.set_aside_as,
    filings.unreadable,
    filings.source_file,
    filings.source_row
from {{ ref('sec_filings') }} as filings
{% for table in ['reports', 'balances', 'incomes'] %}
    inner join {{ ref('sec_' ~ table) }} as {{ table }}
        on filings.download = {{ table }}.download
            and filings.adsh = {{ table }}.adsh
            and filings.is_comparative = {{ table }}.is_comparative
{% endfor %}
