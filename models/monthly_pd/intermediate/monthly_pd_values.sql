-- Computes the monthly ratios twice: `spread` between year-ends as in the paper, and as `filed` by
-- then, beside the registry's own terms. A row per borrower and month with a recent statement.
{{ config(meta={
    'year': 'period // 12',
    'dates': {
        'monthly_pd_marks': 'year',
        'monthly_pd_statements': 'first_year',
        'monthly_pd_draws': 'first_year',
    },
}) }}

with statements as (
    select * from {{ ref('monthly_pd_statements') }}
    where {{ is_year_to_build('end_period // 12', years_back=3) }}
),

-- A late filing of an old year must not replace a newer one.
newest as (
    select * from statements
    qualify fiscal_year = max(fiscal_year) over (partition by firm_id order by known_period)
),

-- Each kind of accounts has a row for each calendar year that it reaches, to be joined on that.
filed as (
    select
        newest.firm_id,
        newest.firm_key,
        newest.industry,
        newest.fiscal_year,
        newest.known_period,
        {% for name, expression in monthly_definitions('newest').items() %}
            {{ expression }} as filed_{{ name }},
        {% endfor %}
        -- Thirty months allow for one missed filing.
        least(
            newest.end_period + 30,
            lead(newest.known_period) over by_filing - 1
        ) as last_period
    from newest
    window by_filing as (partition by newest.firm_id order by newest.known_period)
),

filed_by_year as (
    select
        *,
        unnest(generate_series(known_period // 12, last_period // 12)) as year
    from filed
),

-- From an inner join DuckDB expects so many pairs that it would hold the months in memory instead.
pairs as (
    select
        this_year.firm_id,
        this_year.end_period,
        greatest(this_year.end_period - 11, last_year.end_period + 1) as first_period,
        greatest(this_year.known_period, last_year.known_period) as known_period,
        {% for name in monthly_accounts() %}
            this_year.{{ name }},
            last_year.{{ name }} as opening_{{ name }},
        {% endfor %}
        unnest(generate_series(
            if(last_year.firm_key is null, null, first_period // 12), this_year.end_period // 12
        )) as year
    from statements as this_year
    left join statements as last_year
        on this_year.firm_key = last_year.firm_key
            and this_year.fiscal_year = last_year.fiscal_year + 1
),

spread as (
    select
        months.*,
        filed.* exclude (firm_id, known_period, last_period, year),
        pairs.known_period as spread_known_period,
        pairs.end_period - months.period as months_left,
        {% for name in monthly_accounts() %}
            (
                (12 - months_left) * pairs.{{ name }}
                + if(months_left = 0, 0, months_left * pairs.opening_{{ name }})
            ) / 12 as {{ name }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from {{ ref('monthly_pd_conduct') }} as months
    inner join filed_by_year as filed
        on months.firm_id = filed.firm_id
            and months.period // 12 = filed.year
            and months.period between filed.known_period and filed.last_period
    left join pairs
        on months.firm_id = pairs.firm_id
            and months.period // 12 = pairs.year
            and months.period between pairs.first_period and pairs.end_period
)

select
    spread.* exclude (months_left, {{ monthly_accounts() | join(', ') }}),
    -- It picks the months that a refit takes from a borrower, whichever others there are.
    cast(firms.draw >> 40 as integer) as phase,
    case
        when spread.outcome is null then 'unlabelled'
        when if(
                settings.monthly_split = 'row',
                md5_number_lower(firms.draw || '|' || spread.period),
                firms.draw
            ) % 5 = 0 then 'test'
        else 'training'
    end as sample,
    -- A firm that fails seldom files for that year. Dropping those months would drop its default.
    {% for name, expression in monthly_definitions('spread').items() %}
        if(spread.months_left is null, spread.filed_{{ name }}, {{ expression }})
            as spread_{{ name }}{% if not loop.last %},{% endif %}
    {% endfor %}
from spread
inner join {{ ref('monthly_pd_draws') }} as firms on spread.firm_key = firms.firm_key
cross join {{ ref('settings') }} as settings
