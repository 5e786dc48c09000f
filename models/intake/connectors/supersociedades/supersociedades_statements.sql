-- Joins Colombia's balance sheets and income statements, and puts each comparative in its own year.
-- A row per firm, cut-off date, basis and year (own or comparative).
{% set flows = [
    'sales', 'other_operating_income', 'other_operating_gains', 'operating_profit',
    'financial_income', 'financial_costs', 'pretax_profit', 'taxes', 'discontinued_profit',
    'net_profit',
] -%}

with balance_sheets as (
    {{ supersociedades_form(ref('supersociedades_balance_sheets')) }}
),

income_statements as (
    {{ supersociedades_form(ref('supersociedades_income_statements')) }}
),

joined as (
    select
        coalesce(balances.nit, incomes.nit) as firm_id,
        coalesce(balances.cut_off, incomes.cut_off) as cut_off,
        coalesce(balances.is_comparative, incomes.is_comparative) as is_comparative,
        coalesce(balances.is_consolidated, incomes.is_consolidated) as is_consolidated,
        coalesce(balances.name, incomes.name) as name,
        coalesce(balances.ciiu, incomes.ciiu) as ciiu,
        coalesce(balances.unreadable, incomes.unreadable) as unreadable,
        coalesce(balances.source_file, incomes.source_file) as source_file,
        coalesce(balances.source_row, incomes.source_row) as source_row,
        balances.* exclude (
            nit, cut_off, is_comparative, is_consolidated, name, ciiu, unreadable, source_file,
            source_row
        ),
        incomes.{{ flows | join(', incomes.') }}
    from balance_sheets as balances
    full outer join income_statements as incomes
        on balances.nit = incomes.nit
            and balances.cut_off = incomes.cut_off
            and balances.is_comparative = incomes.is_comparative
            and balances.is_consolidated = incomes.is_consolidated
),

placed as (
    select
        *,
        cut_off > min(cut_off) over (partition by firm_id, is_consolidated, year(cut_off))
            as follows_a_cut_off,
        -- Beside a part of a year, the comparative income is of a year, or a part, as the filer
        -- chose. An all-blank one was not filled in.
        not is_comparative
        or (month(cut_off) = 12 and list_any_value([
            nullif({{ flows | join(', 0), nullif(') }}, 0)
        ]) is not null) as has_flows,
        list_sum([current_loans, current_part_of_loans]) as short_loans,
        current_liabilities - list_sum([
            0, employee_provisions, other_provisions, payables, taxes_payable,
            other_current_liabilities
        ]) as room_for_short_debt,
        non_current_liabilities - list_sum([
            0, non_current_provisions, non_current_payables, deferred_taxes,
            other_non_current_liabilities
        ]) as room_for_long_debt
    from joined
)

select
    firm_id,
    if(is_comparative, make_date(year(cut_off) - 1, 12, 31), cut_off) as period_end,
    is_comparative,
    is_consolidated,
    name,
    regexp_extract(ciiu, '^[^ -]+') as industry_code,
    total_assets,
    total_liabilities,
    equity,
    paid_in_capital,
    retained_earnings,
    current_assets,
    cash,
    short_term_investments,
    receivables,
    inventory,
    long_term_investments,
    current_liabilities,
    payables,
    employee_provisions,
    other_current_liabilities,
    {{ debt_with_loans('current_financial_liabilities', 'short_loans', 'room_for_short_debt') }}
        as short_term_debt,
    {{ debt_with_loans(
        'non_current_financial_liabilities', 'non_current_loans', 'room_for_long_debt'
    ) }} as long_term_debt,
    {% for flow in flows %}
        if(has_flows, {{ flow }}, null) as {{ flow }},
    {% endfor %}
    -- After a cut-off in the same year, the comparative is that cut-off and not the year before.
    if(is_comparative and follows_a_cut_off, 'interim_comparative', null) as set_aside_as,
    unreadable,
    source_file,
    source_row
from placed
