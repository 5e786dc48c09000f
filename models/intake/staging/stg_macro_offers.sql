-- Parses the dates of the user's macro history, adds the downloads, and drops periods that had not
-- ended on `as_of`. A row per series, variable, frequency, year and period within the year.
with macro_rows as (
    {{ without_copies(ref('input_macro')) }}
),

parsed as (
    select
        *,
        -- 2019 Q1, 2019-Q1, 2019Q1 or Q1 2019; or Q1 or 1 beside a year column.
        regexp_extract(
            regexp_replace(upper(quarter), '^(Q\d)[ -]?(\d{4})$', '\2\1'),
            '^(?:(\d{4})[ -]?Q|Q?)([1-4])$',
            ['year', 'period']
        ) as named_quarter,
        -- 2019-01 or a date in that month; or 1 beside a year column.
        regexp_extract(
            coalesce(month, quarter),
            '^(?:(\d{4})-)?(0?[1-9]|1[0-2])(?:-\d\d(?: 00:00:00)?)?$',
            ['year', 'period']
        ) as named_month
    from macro_rows
    where value is not null
),

placed as (
    select
        coalesce(
            try_cast(named_month.year as integer), try_cast(named_quarter.year as integer), year
        ) as year,
        case
            when month is not null then try_cast(named_month.period as integer)
            when quarter is null then 1
            when named_month.year != '' then (try_cast(named_month.period as integer) + 2) // 3
            else try_cast(named_quarter.period as integer)
        end as period,
        case when month is not null then 12 when quarter is not null then 4 else 1 end
            as periods_per_year,
        variable,
        value,
        source_file,
        source_row
    from parsed
),

offers as (
    select
        *,
        0 as precedence,
        false as is_annualised,
        if({{ variable_kind('variable') }} = 'flow', 'percent', 'the user''s') as measure
    from placed
    union all by name
    select * from {{ ref('downloaded_periods') }}
)

select offers.* from offers
cross join {{ ref('settings') }} as settings
where (
    try(make_date(offers.year, 1, 1) + to_months(offers.period * 12 // offers.periods_per_year))
    > settings.as_of + 1
) is not true
