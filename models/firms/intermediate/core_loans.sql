-- Reduces the credit registry to monthly reports, with the worst arrears and the latest terms.
-- A row per loan and month, however often it was reported.
{{ config(meta={
    'year': 'year(month)',
    'dates': {
        'input_loans': 'year(as_of)',
    },
}) }}

-- depends_on: {{ ref('staging_gate') }}

{%- set loan = 'hash(firm_id, lender_id, year(month), loan_id)' %}

with reports as not materialized (
    select
        reports.* exclude (lender_id)
        replace (upper(reports.rating) as rating, reports.interest_rate / 100 as interest_rate),
        coalesce(names.lender_id, reports.lender_id, 'unknown') as lender_id,
        cast(last_day(reports.as_of) as date) as month
    from {{ ref('input_loans') }} as reports
    left join {{ ref('stg_lender_names') }} as names on reports.lender_id = names.spelling
    cross join {{ ref('settings') }} as settings
    where (reports.as_of > settings.as_of) is not true
        and {{ is_year_to_build('year(reports.as_of)') }}
),

-- Most loans are reported once a month, and need none of the work below. Finding the others a year
-- at a time is several times faster.
repeated as (
    select {{ loan }} as loan from reports
    group by all
    having count(*) > bit_count(bit_or(1 << coalesce(month(month), 0)))
),

loans as (
    select
        firm_id,
        lender_id,
        month,
        loan_id,
        -- Without an identifier, reports that agree in every term are taken for one loan.
        if(loan_id is null, hash(exposure, interest_rate, originated_on, maturity_months), 0)
            as terms,
        max(days_past_due) as days_past_due,
        max({
            'as_of': as_of,
            'has_exposure': exposure is not null,
            'exposure': exposure,
            'rating': rating,
            'interest_rate': interest_rate,
            'originated_on': originated_on,
            'maturity_months': maturity_months,
            'lgd': lgd,
            'collateral': collateral,
            'undrawn': undrawn
        }) as latest
    from reports
    where {{ loan }} in (select repeated.loan from repeated)
    group by all
),

last_reports as (
    select
        firm_id,
        lender_id,
        month,
        max(latest['as_of']) as as_of
    from loans
    where loan_id is null
    group by all
)

select
    firm_id,
    lender_id,
    month,
    loan_id,
    days_past_due,
    exposure,
    undrawn,
    rating,
    interest_rate,
    originated_on,
    maturity_months,
    lgd,
    collateral
from reports
anti join repeated on {{ loan }} = repeated.loan
union all
select
    loans.firm_id,
    loans.lender_id,
    loans.month,
    loans.loan_id,
    loans.days_past_due,
    -- An unnamed loan that was reported again within the month must not count twice.
    {% for name in ['exposure', 'undrawn'] %}
        case
            when loans.loan_id is null and loans.latest['as_of'] < last_reports.as_of then 0
            else loans.latest['{{ name }}']
        end as {{ name }},
    {% endfor %}
    loans.latest['rating'] as rating,
    loans.latest['interest_rate'] as interest_rate,
    loans.latest['originated_on'] as originated_on,
    loans.latest['maturity_months'] as maturity_months,
    loans.latest['lgd'] as lgd,
    loans.latest['collateral'] as collateral
from loans
left join last_reports using (firm_id, lender_id, month)
