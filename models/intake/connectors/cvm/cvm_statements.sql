-- Puts each CVM filing in our accounts, with expenses positive, and marks those of no use.
-- A row per download, firm, reference date, version, basis and year (own or comparative).
{%- set balances = [
    'equity', 'paid_in_capital', 'retained_earnings', 'current_assets', 'cash',
    'short_term_investments', 'receivables', 'other_receivables', 'inventory', 'prepayments',
    'long_term_investments', 'tangible_assets', 'intangible_assets', 'current_liabilities',
    'short_term_debt', 'long_term_debt', 'payables', 'employee_provisions', 'tax_payable',
    'other_current_liabilities', 'provisions', 'deferred_tax',
] -%}
{%- set flows = [
    'sales', 'other_operating_gains', 'operating_profit', 'pretax_profit', 'discontinued_profit',
    'net_profit',
] %}

with filings as (
    select
        *,
        -- Of a bank's or an insurer's codes, only total assets mean what ours do.
        if(is_financial_chart, null, amounts) as balances,
        -- A form that was not filled in is published as zeros.
        if(is_financial_chart or not has_income, null, amounts) as flows,
        row_number() over best_first > 1 as has_better_copy,
        lag(version) over best_first as better_version,
        lag(filed_on) over best_first as better_filed_on
    from {{ ref('cvm_filings') }}
    window best_first as (
        partition by firm_id, reference_date, is_consolidated, is_comparative
        order by has_balance_sheet desc, version desc nulls last, download desc
    )
),

financing as (
    select
        *,
        flows['financial_income'] as filed_income,
        0 - flows['financial_costs'] as filed_costs,
        flows['exchange_gains'] as filed_gains,
        0 - flows['exchange_losses'] as filed_losses,
        -- Some filers give only the net result, and leave both of its parts at zero.
        flows['financial_income'] = 0 and flows['financial_costs'] = 0
        and flows['financial_result'] != 0 as is_only_net
    from filings
)

select
    firm_id,
    period_start,
    period_end,
    filed_on,
    is_comparative,
    is_consolidated,
    name,
    amounts['total_assets'] as total_assets,
    -- The CVM's own total, account 2, includes equity.
    balances['current_liabilities'] + balances['non_current_liabilities'] as total_liabilities,
    {% for account in balances %}
        balances['{{ account }}'] as {{ account }},
    {% endfor %}
    {% for account in flows %}
        flows['{{ account }}'] as {{ account }},
    {% endfor %}
    -- Filers net these lines in different ways. A net expense stays in operating costs.
    if(flows['other_operating_result'] < 0, 0, flows['other_operating_result'])
        as other_operating_income,
    -- A part with the wrong sign has exchange gains or losses netted in, or is in the other's
    -- place. Either way, what the firm paid or earned is unknown.
    if(is_only_net or filed_income < 0 or filed_costs < 0, null, filed_income) as financial_income,
    if(is_only_net or filed_costs < 0, null, filed_costs) as financial_costs,
    if(financial_income >= filed_gains, filed_gains, null) as exchange_gains,
    if(financial_costs >= filed_losses, filed_losses, null) as exchange_losses,
    0 - flows['taxes'] as taxes,
    case
        when flows['depreciation_in_value_added'] < 0 then -flows['depreciation_in_value_added']
        when flows['depreciation_in_cash_flow'] > 0 then flows['depreciation_in_cash_flow']
    end as depreciation,
    nullif(flows['operating_cash_flow'], 0) as operating_cash_flow,
    if(flows['personnel_costs'] > 0, flows['personnel_costs'], null) as personnel_costs,
    case
        -- Staging orders versions by their dates, and needs the earlier one for `as_of`.
        when has_better_copy and (filed_on < better_filed_on) is not true
            then if(version < better_version, 'later_filing', 'other_download')
        when is_financial_chart then 'financial_firm'
        when not has_balance_sheet then 'no_balance_sheet'
    end as set_aside_as,
    unreadable,
    source_file,
    source_row
from financing
