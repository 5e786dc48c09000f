-- Works out the length in months of each reporting period, from its current version.
-- A row per firm, fiscal year and period end.
with settings as (
    select * from {{ ref('settings') }}
),

-- Comparatives only fill a year that has no sound filing of its own.
periods as (
    select
        version_id,
        firm_id,
        fiscal_year,
        period_end,
        sales,
        coalesce(period_months, {{ months_between('period_start', 'period_end') }}) as stated_months
    from {{ ref('stg_versions') }}
    where is_current
    qualify is_comparative = bool_and(is_comparative) over (partition by firm_id, fiscal_year)
),

year_ends as (
    select
        firm_id,
        fiscal_year + 1 as fiscal_year,
        max(period_end) as opened_on
    from periods
    group by all
),

spaced as (
    select
        periods.*,
        {{ months_between('year_ends.opened_on', 'periods.period_end') }} as months_into_year,
        {{ months_between('lag(periods.period_end) over in_year', 'periods.period_end') }}
            as months_since_cut_off,
        lag(periods.sales) over in_year as earlier_sales,
        lead(periods.version_id) over in_year is null as is_last
    from periods
    left join year_ends
        on periods.firm_id = year_ends.firm_id and periods.fiscal_year = year_ends.fiscal_year
    window in_year as (
        partition by periods.firm_id, periods.fiscal_year order by periods.period_end
    )
),

-- Whether a year's second cut-off restarts from the first or from the start of the year is a
-- convention of the source. Each firm votes for the reading that keeps its sales steadier.
votes as (
    select
        if(
            months_into_year is null,
            sales <= earlier_sales,
            sales / sqrt(months_since_cut_off * months_into_year)
            < earlier_sales / (months_into_year - months_since_cut_off)
        ) as is_separate
    from spaced
    where stated_months is null
        and sales >= 0 and earlier_sales > 0
        and months_since_cut_off > 0
        and coalesce(months_into_year - months_since_cut_off between 1 and 11, true)
    qualify row_number() over (partition by firm_id, fiscal_year order by period_end) = 1
),

convention as (
    select
        coalesce(
            settings.interim_periods,
            if(
                (select avg(cast(votes.is_separate as integer)) from votes) > 0.5,
                'separate',
                'cumulative'
            )
        ) as interim_periods
    from settings
)

select
    spaced.version_id,
    spaced.firm_id,
    spaced.fiscal_year,
    spaced.period_end,
    spaced.is_last,
    convention.interim_periods,
    case
        when spaced.stated_months is not null then spaced.stated_months
        -- A cut-off that closed a whole year was a year-end, and the year-end has since changed.
        when spaced.months_since_cut_off > 0 and (
                convention.interim_periods = 'separate'
                or spaced.months_into_year - spaced.months_since_cut_off = 12
            ) then spaced.months_since_cut_off
        when spaced.months_into_year between 1 and 18 then spaced.months_into_year
        when spaced.is_last then 12
    end as period_months
from spaced
cross join convention
