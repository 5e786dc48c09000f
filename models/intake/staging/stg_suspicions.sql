-- Finds annual filings that are possible but unlikely, and says whether they are rejected.
-- A row per filing and suspicion.
{% set parts_and_totals = [
    ('current_assets', 'total_assets'),
    ('cash + short_term_investments + receivables + inventory', 'total_assets'),
    ('cash + short_term_investments + receivables + inventory', 'current_assets'),
    ('long_term_investments', 'total_assets'),
    ('current_liabilities', 'total_liabilities'),
    ('short_term_debt + long_term_debt + payables', 'total_liabilities'),
    ('short_term_debt + payables', 'current_liabilities'),
    ('exchange_losses', 'financial_costs'),
    ('exchange_gains', 'financial_income'),
] -%}

with filings as (
    select
        annual.*,
        settings.balance_tolerance as tolerance
    from {{ ref('stg_annual_filings') }} as annual
    cross join {{ ref('settings') }} as settings
),

unit_jumps as (
    -- A shell's assets or a young firm's sales can really move a thousandfold, but seldom
    -- together with its liabilities or its costs.
    {{ unit_jumps('filings', 'total_assets', 'total_liabilities') }}
    union all
    {{ unit_jumps('filings', 'sales', 'operating_costs') }}
),

found as (
    select
        version_id,
        'unit_jump' as suspicion,
        min(detail) as detail
    from unit_jumps
    group by version_id
    union all
    select
        version_id,
        'expense_sign_flip' as suspicion,
        case
            {% for expense in ['operating_costs', 'financial_costs', 'depreciation'] %}
                when {{ expense }} < 0 and max({{ expense }}) over (partition by firm_id) > 0
                    {{ 'and not has_derived_costs' if expense == 'operating_costs' }}
                    then '{{ expense }} is negative, and positive in other years'
            {% endfor %}
        end as detail
    from filings
    where firm_id in (
            select signed.firm_id from filings as signed
            where least(signed.operating_costs, signed.financial_costs, signed.depreciation) < 0
        )
    union all
    select
        version_id,
        'part_above_total' as suspicion,
        case
            {% for parts, total in parts_and_totals %}
                when list_sum([{{ parts | replace(' +', ',') }}]) > {{ total }} * (1 + tolerance)
                    then '{{ parts }} is above {{ total }}'
            {% endfor %}
        end as detail
    from filings
    union all
    select
        version_id,
        'income_mismatch' as suspicion,
        case
            when abs(
                    sales - operating_costs - operating_profit
                    + list_sum([0, other_operating_income, other_operating_gains])
                ) > tolerance * greatest(abs(sales), abs(operating_costs), total_assets / 10)
                then 'operating_profit is not sales less costs plus other operating items'
            when abs(pretax_profit - taxes + coalesce(discontinued_profit, 0) - net_profit)
                > tolerance * greatest(abs(pretax_profit), abs(net_profit), total_assets / 10)
                then 'net_profit is not pretax_profit less taxes plus discontinued_profit'
        end as detail
    from filings
)

select
    found.version_id,
    found.suspicion,
    found.detail,
    list_contains(settings.quarantine_for, found.suspicion) and not exists (
        select 1 from {{ ref('files_waivers') }} as waivers
        where waivers.expectation = 'filings.' || found.suspicion
            and coalesce(waivers.vintage = filings.fiscal_year, true)
            and coalesce(waivers.firm_id = filings.firm_id, true)
    ) as is_rejected
from found
inner join filings on found.version_id = filings.version_id
cross join {{ ref('settings') }} as settings
where found.detail is not null
