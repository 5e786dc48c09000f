-- Types the lines of Brazil's CVM forms, in thousands of reais, and names the account that each
-- adds to. A row per line that is used.
-- This is the one place that knows the CVM's standard chart of accounts.
{%- set accounts = {
    '1': 'total_assets',
    '1.01': 'current_assets',
    '1.01.01': 'cash',
    '1.01.02': 'short_term_investments',
    '1.01.03': 'receivables',
    '1.01.03.02': 'other_receivables',
    '1.01.04': 'inventory',
    '1.01.07': 'prepayments',
    '1.02.03': 'tangible_assets',
    '1.02.04': 'intangible_assets',
    '2.01': 'current_liabilities',
    '2.01.01': 'employee_provisions',
    '2.01.02': 'payables',
    '2.01.03.01.01': 'tax_payable',
    '2.01.04': 'short_term_debt',
    '2.01.05': 'other_current_liabilities',
    '2.01.06': 'provisions',
    '2.02': 'non_current_liabilities',
    '2.02.01': 'long_term_debt',
    '2.02.03': 'deferred_tax',
    '2.02.04': 'provisions',
    '2.03': 'equity',
    '2.03.01': 'paid_in_capital',
    '2.03.04': 'retained_earnings',
    '2.03.05': 'retained_earnings',
    '3.01': 'sales',
    '3.04.03': 'other_operating_result',
    '3.04.04': 'other_operating_result',
    '3.04.05': 'other_operating_result',
    '3.04.06': 'other_operating_gains',
    '3.05': 'operating_profit',
    '3.06': 'financial_result',
    '3.06.01': 'financial_income',
    '3.06.02': 'financial_costs',
    '3.07': 'pretax_profit',
    '3.08': 'taxes',
    '3.10': 'discontinued_profit',
    '3.11': 'net_profit',
    '6.01': 'operating_cash_flow',
    '7.04.01': 'depreciation_in_value_added',
    '7.08.01': 'personnel_costs',
} %}

with typed as (
    select
        *,
        {{ cvm_firm_id('cd_cvm') }} as firm_id,
        try_cast(dt_refer as date) as reference_date,
        try_cast(versao as integer) as version,
        try_cast(dt_ini_exerc as date) as period_start,
        try_cast(dt_fim_exerc as date) as period_end,
        try_cast(vl_conta as double) as written_amount,
        lower(strip_accents(trim(ds_conta))) as label,
        case upper(strip_accents(ordem_exerc))
            when 'ULTIMO' then false
            when 'PENULTIMO' then true
        end as is_comparative,
        case upper(escala_moeda)
            when 'MIL' then 1
            when 'MILHAR' then 1
            when 'UNIDADE' then 1000
        end as units_per_thousand
    from {{ ref('cvm_lines') }}
    where list_contains({{ accounts | list }}, cd_conta)
        or cd_conta in ('3.04.01', '3.04.02')
        or regexp_full_match(cd_conta, '(1\.02\.01|3\.06\.0[12]|6\.01\.01)\.\d+')
),

named as (
    select
        *,
        case
            {% for code, account in accounts.items() %}
                when cd_conta = '{{ code }}' then '{{ account }}'
            {% endfor %}
            -- A gain filed among selling or general expenses could make operating costs negative.
            when cd_conta in ('3.04.01', '3.04.02') and written_amount > 0
                then 'other_operating_gains'
            -- The codes of these lines changed with IFRS 9, and their names did not.
            when cd_conta like '1.02.01.%' and label like 'aplicacoes financeiras%'
                then 'long_term_investments'
            -- A line that also names interest cannot be divided, so it stays with the interest.
            when cd_conta like '3.06.%'
                and regexp_matches(label, 'cambi|monetar|derivativ|hedge|swap')
                and not regexp_matches(label, 'juros|encargo')
                then if(cd_conta like '3.06.01.%', 'exchange_gains', 'exchange_losses')
            -- Filers name these lines themselves, and also amortise the costs of raising debt.
            when cd_conta like '6.01.01.%' and form = 'DFC_MI'
                and regexp_matches(label, 'deprecia|amortiza[cr]|exaust|deplec')
                and not regexp_matches(
                    label,
                    'capta|transac|debent|emprest|financiam|emissao|juros|divida|antecipad|credito'
                ) then 'depreciation_in_cash_flow'
        end as account
    from typed
)

select
    download,
    firm_id,
    reference_date,
    version,
    is_comparative,
    basis = 'con' as is_consolidated,
    period_start,
    period_end,
    denom_cia as name,
    form,
    cd_conta as code,
    account,
    written_amount / units_per_thousand as amount,
    -- Banks and insurers use the same codes for other things, and the names give them away.
    case cd_conta
        when '1.01' then label not like 'ativo circulante%'
        when '2.03' then label not like 'patrimonio liquido%'
        when '3.01' then regexp_matches(label, 'intermediacao|seguradora|receitas das operacoes')
    end as is_financial_chart,
    case
        when vl_conta is not null and not coalesce(isfinite(written_amount), false)
            then format('account {}: "{}" is not a number', cd_conta, vl_conta)
        when units_per_thousand is null
            then concat('ESCALA_MOEDA "', escala_moeda, '" is not MIL, MILHAR or UNIDADE')
        when coalesce(upper(moeda), '') != 'REAL' then concat('MOEDA "', moeda, '" is not REAL')
        when is_comparative is null
            then concat('ORDEM_EXERC "', ordem_exerc, '" is not ÚLTIMO or PENÚLTIMO')
        when reference_date is null then concat('DT_REFER "', dt_refer, '" is not a date')
        when period_end is null then concat('DT_FIM_EXERC "', dt_fim_exerc, '" is not a date')
        when period_start is null and dt_ini_exerc is not null
            then concat('DT_INI_EXERC "', dt_ini_exerc, '" is not a date')
    end as unreadable,
    source_file,
    source_row
from named
where account is not null
