-- Summarises the registry's arrears and ratings, for the checks and the default labels.
-- A row per borrower, calendar year and file.
with known as not materialized (
    select reports.* from {{ ref('input_loans') }} as reports
    cross join {{ ref('settings') }} as settings
    where (reports.as_of > settings.as_of) is not true
),

loans as (
    select
        reports.*,
        list_contains(settings.distress_ratings, rtrim(upper(reports.rating), '+-'))
            as is_weakly_rated,
        -- Older reports make no lender's book, so their amounts need not stop a build.
        reports.as_of > latest.as_of - interval 4 month as is_recent,
        least(reports.exposure, reports.undrawn, reports.collateral) < 0 as is_negative
    from known as reports
    cross join {{ ref('settings') }} as settings
    cross join (select max(known.as_of) as as_of from known) as latest
),

-- The registry is by far the largest input, so it is checked a borrower and year at a time.
years as (
    select
        firm_id,
        cast(year(as_of) as integer) as year,
        source_file,
        min(days_past_due) as fewest_days_past_due,
        max(days_past_due) as most_days_past_due,
        max(interest_rate) as highest_rate,
        bool_or(is_weakly_rated) as has_weak_rating,
        count(days_past_due) / count(*) as share_reported,
        min(month(as_of)) filter (where days_past_due is not null) as first_month,
        max(month(as_of)) filter (where days_past_due is not null) as last_month,
        coalesce(bool_or(originated_on > as_of + 31), false) as is_reported_before_origination,
        coalesce(bool_or(is_negative and is_recent), false) as has_negative_amount,
        coalesce(bool_or(is_negative and not is_recent), false) as had_negative_amount,
        min(lgd) filter (where lgd not between 0 and 1 and is_recent) as impossible_lgd,
        coalesce(
            min(source_row) filter (where days_past_due < 0),
            min(source_row) filter (where is_negative and is_recent),
            min(source_row) filter (where lgd not between 0 and 1 and is_recent),
            min(source_row) filter (where is_negative or originated_on > as_of + 31),
            min(source_row)
        ) as source_row
    from loans
    group by all
)

select
    years.*,
    years.firm_id in (select firms.firm_id from {{ ref('stg_known_firms') }} as firms)
        as is_known_firm
from years
