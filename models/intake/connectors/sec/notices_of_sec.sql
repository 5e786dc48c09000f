-- Says which SEC filers are left out, and what share of the others has each account.
-- A row per notice.
{%- set reasons = {
    'financial_firm': ('note', 'are by financial firms'),
    'foreign_filer': ('note', 'are on the forms for foreign firms, 20-F and 40-F'),
    'no_assets': ('note', 'show no assets'),
    'co_registrant': ('warning', 'give their assets only under the names of co-registrants'),
    'segments_only': ('warning', 'give their assets only by segment'),
    'other_currency': ('warning', 'are not in US dollars'),
    'no_balance_sheet': ('warning', 'have no total of assets, or none of liabilities or equity'),
} %}

with reports as (
    select * from {{ ref('sec_filings') }}
    where not is_comparative
),

kept as (
    select * from {{ ref('stg_accounts') }}
    where exists (select 1 from reports)
),

left_out as (
    select reports.* from reports
    anti join kept on reports.firm_id = kept.firm_id and reports.fiscal_year = kept.fiscal_year
),

shares as (
    select
        unnest({{ account_names() }}) as account,
        unnest([count({{ account_names() | join('), count(') }})]) as filings,
        count(*) as all_filings
    from kept
)

select
    'note' as level,
    'accounts' as topic,
    format(
        'Of the {} firm-years from the SEC, these shares have each account: {}. None has {}. To '
        || 'read more tags, list them in sec_tags.',
        max(all_filings),
        string_agg(
            format('{} {}%', account, 100 * filings // nullif(all_filings, 0)),
            ', ' order by filings desc, account asc
        ) filter (where filings > 0),
        coalesce(string_agg(account, ', ' order by account) filter (where filings = 0), 'a gap')
    ) as finding
from shares
having max(all_filings) > 0
{% for reason, (level, cause) in reasons.items() %}
    union all
    select
        '{{ level }}' as level,
        'rows' as topic,
        format(
            '{} annual report(s) {{ cause }}, and are left out, as {{ reason }} in filings: {}.',
            count(*),
            {{ first_few('name', '; ') }}
        ) as finding
    from left_out
    where set_aside_as = '{{ reason }}'
    having count(*) > 0
{% endfor %}
union all
select
    'warning' as level,
    'files' as topic,
    format(
        'pre.txt is missing from {}, so lines are known only by their standard tags, and fewer '
        || 'firms have sales, interest and debt. Download the zip again, and use it unchanged.',
        {{ first_few('download') }}
    ) as finding
from reports
where not has_layouts
having count(*) > 0
