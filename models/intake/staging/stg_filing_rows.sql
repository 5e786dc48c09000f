-- Finds the faults that show in a row of statements alone, and groups rows into versions.
-- A row per row of statements known on `as_of`.
{% set mended = [
    'fiscal_year', 'period_end', 'is_comparative', 'is_consolidated', 'set_aside_as',
] -%}
{% set judged = [
    'firm_id', 'period_start', 'period_months', 'filed_on', 'total_assets', 'total_liabilities',
    'is_total', 'unreadable', 'source_file', 'source_row',
] -%}

with settings as (
    select * from {{ ref('settings') }}
),

received as materialized (
    select
        *,
        row_number() over () as place
    from {{ ref('input_statements') }}
),

years as (
    select
        firm_id,
        fiscal_year,
        coalesce(is_consolidated, false) as is_consolidated,
        max(period_end) as last_period_end,
        min(filed_on) filter (where is_comparative is not true) as first_filed_on
    from {{ ref('input_statements') }}
    group by all
),

calendar as (
    select bool_and(dayofyear(period_end) = 1) as is_all_new_year
    from {{ ref('input_statements') }}
),

-- Each window copies all its columns, so the accounts stay behind until the end.
written as (
    select
        {% for column in mended + judged %}
            received.{{ column }},
        {% endfor %}
        received.place,
        received.fiscal_year as written_year,
        -- A year of 52 or 53 weeks may spill into January. Some files date all years 1 January.
        dayofyear(received.period_end) <= 7 and not calendar.is_all_new_year as is_spilled,
        {{ months_between('received.period_end', 'years.last_period_end') }} as months_earlier,
        years.first_filed_on
    from received
    inner join years
        on received.firm_id is not distinct from years.firm_id
            and received.fiscal_year is not distinct from years.fiscal_year
            and coalesce(received.is_consolidated, false) = years.is_consolidated
    cross join calendar
),

-- Earlier years' figures often carry the year of the filing that repeats them.
shifted as (
    select
        * exclude (months_earlier, first_filed_on),
        case
            when fiscal_year is null then 0
            when months_earlier in (12, 24) then months_earlier // 12
            -- A firm that takes the year from the date has two periods in one, and all must move.
            when is_spilled and fiscal_year = year(period_end)
                and bool_or(is_spilled and months_earlier = 12) over (partition by firm_id)
                then 1
            when is_comparative and period_end is null and filed_on = first_filed_on then 1
            else 0
        end as years_back
    from written
),

dated as (
    select
        * exclude (is_spilled, years_back) replace (
            cast(
                coalesce(fiscal_year - years_back, year(period_end) - cast(is_spilled as integer))
                as integer
            ) as fiscal_year,
            coalesce(is_comparative, false)
            or (years_back > 0 and is_spilled is not true) as is_comparative,
            coalesce(is_consolidated, false) as is_consolidated
        )
    from shifted
),

timed as (
    select
        dated.*,
        coalesce(dated.filed_on, cast(
            coalesce(dated.period_end, try(make_date(dated.fiscal_year, 12, 31)))
            + to_months(settings.filing_lag_months + if(dated.is_comparative, 12, 0)) as date
        )) as known_on
    from dated
    cross join settings
),

known as (
    select timed.* from timed
    cross join settings
    where (timed.known_on > settings.as_of) is not true
),

-- Far beyond nearly all other filings is as impossible as the future, and needs no clock.
bulk as (
    select least(quantile_disc(fiscal_year, 0.9) + 10, 2200) as last_possible_year from known
),

screened as (
    select
        known.*,
        row_number() over (order by known.source_file, known.source_row) as row_id,
        case
            when known.is_total then 'total_row'
            when known.unreadable is not null then 'unreadable_value'
            when known.firm_id is null then 'missing_firm_id'
            -- The reader looks for totals in `statements`, and not in a publisher's downloads.
            when known.is_total is null
                and regexp_full_match(known.firm_id, '(?i)(sub|grand )?total(s|es| general)?:?')
                then 'total_row'
            when known.fiscal_year is null then 'missing_year'
            when known.fiscal_year not between 1900 and bulk.last_possible_year
                then 'impossible_year'
            when known.filed_on < known.period_end
                or year(known.filed_on) not between known.fiscal_year and known.fiscal_year + 50
                or abs(year(known.period_end) - known.fiscal_year) > 1
                -- Fewer days round to no month, which cannot be scaled to a year.
                or known.period_end - known.period_start not between 16 and 731
                or known.period_months not between 1 and 24
                then 'impossible_date'
            when known.total_assets <= 0 then 'total_assets_not_positive'
            when known.total_liabilities < 0 then 'negative_total_liabilities'
        end as fault
    from known
    cross join bulk
),

-- Group and company accounts differ in size, so a firm keeps one basis in all its years.
with_basis as (
    select
        screened.*,
        (screened.is_consolidated = (settings.statement_basis = 'consolidated'))
            as is_preferred_basis,
        bool_or(screened.is_consolidated = (settings.statement_basis = 'consolidated'))
        filter (where screened.fault is null and screened.set_aside_as is null)
            over (partition by screened.firm_id) as has_preferred_basis
    from screened
    cross join settings
),

placed as (
    select
        * exclude (is_preferred_basis, has_preferred_basis) replace (
            coalesce(set_aside_as, case
                when has_preferred_basis and not is_preferred_basis then 'other_basis'
                -- A new firm has no year before.
                when is_comparative and total_assets = 0 then 'empty_comparative'
            end) as set_aside_as,
            -- An amendment that names only the year amends its last period.
            coalesce(period_end, max(period_end) filter (where fault is null) over (
                partition by firm_id, fiscal_year, is_consolidated
            )) as period_end
        )
    from with_basis
),

versioned as (
    select
        place,
        {{ mended | join(', ') }},
        written_year,
        known_on,
        row_id,
        fault,
        case
            when fault is null and set_aside_as is null
                then min(row_id) over (
                        partition by
                            firm_id,
                            fiscal_year,
                            period_end,
                            is_comparative,
                            filed_on,
                            fault,
                            set_aside_as
                    )
        end as version_id
    from placed
)

select
    received.* exclude (place, {{ mended | join(', ') }}),
    versioned.* exclude (place)
from received
inner join versioned on received.place = versioned.place
