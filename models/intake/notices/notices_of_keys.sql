-- Says which names were matched, and which identifiers may be one firm's. A row per notice.
with identifiers as (
    select firm_id from {{ ref('stg_known_firms') }}
    union distinct
    select firm_id from {{ ref('stg_firm_events') }}
    union distinct
    select firm_id from {{ ref('stg_loan_years') }}
    union distinct
    select firm_id from {{ ref('input_prices') }}
),

keyed as (
    select
        'firm' as kind,
        firm_id as identifier
    from identifiers
    union distinct
    select
        'lender' as kind,
        coalesce(names.lender_id, lenders.lender_id) as identifier
    from (
        select loans.lender_id from {{ ref('input_loans') }} as loans
        union distinct
        select listed.lender_id from {{ ref('input_lenders') }} as listed
    ) as lenders
    left join {{ ref('stg_lender_names') }} as names on lenders.lender_id = names.spelling
),

alike as (
    select
        kind,
        string_agg(identifier, ' and ' order by identifier) as spellings
    from keyed
    group by
        kind,
        ltrim(regexp_replace({{ spelling_key('identifier') }}, '[.,]0+$|[^\pL\pN]', '', 'g'), '0')
    having count(identifier) > 1
),

-- A spreadsheet keeps 15 digits of a number, and 6 of one that it has shown as 1.23457E+13.
long_numbers as (
    select
        firm_id,
        regexp_full_match(firm_id, '\d{6}0{5,}|\d{15}0+') as is_round
    from identifiers
    where regexp_full_match(firm_id, '\d{11,}')
),

respelled as (
    select given_sector || ' as ' || sector as reading from {{ ref('stg_sectors') }}
    where given_sector != sector
        and {{ spelling_key('given_sector') }} = {{ spelling_key('sector') }}
    union distinct
    select spelling || ' as ' || lender_id as reading from {{ ref('stg_lender_names') }}
)

select
    'warning' as level,
    'keys' as topic,
    format(
        'These count as different {}s, but differ only in zeros, case or punctuation: {}. '
        || 'Write each identifier alike in every file, as text.',
        kind,
        {{ first_few('spellings', '; ') }}
    ) as finding
from alike
group by kind
union all
select
    'warning' as level,
    'keys' as topic,
    format(
        'Long identifiers end in zeros, so they may have lost digits, as {}. Export them as text.',
        min(firm_id) filter (where is_round)
    ) as finding
from long_numbers
having avg(cast(is_round as integer)) > 0.5
union all
select
    'note' as level,
    'keys' as topic,
    format('Names match whatever their spelling: {}.', {{ first_few('reading') }}) as finding
from respelled
having count(*) > 0
