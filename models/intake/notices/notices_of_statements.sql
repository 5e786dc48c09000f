-- Says what in the filings, taken together, may change the headline. A row per notice.
with filings as (
    select * from {{ ref('stg_filings') }}
    where status != 'superseded' and reason is distinct from 'total_row'
),

kept as (
    select * from {{ ref('stg_accounts') }}
),

latest as (
    select * from kept
    where fiscal_year = (select max(every_year.fiscal_year) from kept as every_year)
),

without_equity as (
    select
        source_file,
        count(*) as filings,
        count(*) filter (where total_liabilities = total_assets and equity is null) as alike
    from filings
    where total_assets > 0 and total_liabilities is not null
    group by source_file
    having alike > greatest(1, count(*) / 20)
),

twins as (
    select
        total_assets,
        {{ first_few('firm_id', ' and ') }} as firms
    from latest
    -- Shells may well share their capital and nothing else.
    where total_liabilities > 0
    group by total_assets, total_liabilities, sales, operating_profit, net_profit, financial_debt
    having count(*) > 1
),

sums as (
    select firm_id from latest
    qualify count(*) over () > 2
        and abs(2 * total_assets / sum(total_assets) over () - 1) < 1e-4
        and abs(2 * total_liabilities / sum(total_liabilities) over () - 1) < 1e-4
),

moved as (
    select * from {{ ref('stg_filing_rows') }}
    where fault is null
)

select
    if(alike >= 0.8 * filings, 'error', 'warning') as level,
    if(alike >= 0.8 * filings, 'liabilities_exclude_equity', 'signs') as topic,
    format(
        '{}: liabilities equal assets in {} of {} filings, and must exclude equity.',
        source_file, alike, filings
    ) as finding
from without_equity
union all
select
    'error' as level,
    'some_filing_is_usable' as topic,
    format(
        'All {} filings are quarantined. The first is {}.',
        count(*),
        arg_min(
            concat_ws(', ', source_file, 'row ' || source_row, coalesce(detail, reason)), row_id
        )
    ) as finding
from filings
having bool_and(status = 'quarantined')
union all
select
    'warning' as level,
    'rows' as topic,
    format(
        '{} row(s) of totals are left out, as total_row in quarantined_filings: {}.',
        count(*),
        {{ first_few("coalesce(firm_id, 'row ' || source_row)") }}
    ) as finding
from {{ ref('stg_filings') }}
where reason = 'total_row'
having count(*) > 0
union all
select
    'warning' as level,
    'rows' as topic,
    format(
        '{} left out, for {}. The mart quarantined_filings has the details.',
        if(
            count(*) = 1,
            'One filing that may be of the latest year is',
            format('{:,} filings that may be of the latest year are', count(*))
        ),
        {{ first_few("replace(reason, '_', ' ')") }}
    ) as finding
from filings
where status = 'quarantined'
    and coalesce(vintage, 9999) >= (select max(latest.fiscal_year) from latest)
having count(*) > 0
union all
select
    'warning' as level,
    'rows' as topic,
    format(
        '{} set(s) of firms report the same figures in the latest year, and each firm counts. The '
        || 'largest is {}. If they are one business, keep one.',
        count(*),
        first(firms order by total_assets desc, firms asc)
    ) as finding
from twins
having count(*) > 0
union all
select
    'warning' as level,
    'rows' as topic,
    format('{} is the sum of all other firms. If it is a total, remove it.', firm_id) as finding
from sums
union all
select
    'warning' as level,
    'signs' as topic,
    format(
        '{} firm(s) have negative costs in the latest year, and are left out of the stress test: '
        || '{}. Give expenses as positive numbers.',
        count(*),
        {{ first_few('firm_id') }}
    ) as finding
from latest
where has_negative_costs
having count(*) > 0
union all
select
    'note' as level,
    'periods' as topic,
    format(
        '{} period(s) that end in the first week of January count as the year before.', count(*)
    ) as finding
from moved
where written_year is null and fiscal_year < year(period_end)
having count(*) > 0
union all
select
    'warning' as level,
    'periods' as topic,
    format(
        '{} row(s) carry the fiscal_year of a later period, and are moved to their own year: {}.',
        count(*),
        {{ first_few('firm_id') }}
    ) as finding
from moved
where fiscal_year != written_year
having count(*) > 0
union all
select
    'warning' as level,
    'periods' as topic,
    format(
        '{} filing(s) end in the year before their fiscal_year: {}. Correct one of the two.',
        count(*),
        {{ first_few('firm_id') }}
    ) as finding
from kept
where fiscal_year > year(period_end + 7)
having count(*) > 0
