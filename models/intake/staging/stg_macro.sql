-- Chooses among the files that give one variable. The user's own are first, and a later series
-- only fills the periods that the earlier lack, if it measures the same thing.
-- A row per variable, frequency, year and period within the year.
with offers as (
    select
        offered.*,
        -- An index and its return are one thing, which must not come from two markets.
        replace(offered.variable, 'stock_index', 'stock_return') as family,
        offered.periods_per_year > 1
        and settings.growth_basis = 'year_on_year'
        and regexp_matches(offered.variable, '(_growth|inflation)$')
        and not offered.is_annualised as is_year_on_year
    from {{ ref('stg_macro_offers') }} as offered
    cross join {{ ref('settings') }} as settings
),

series as (
    select
        offers.family,
        offers.precedence,
        min(offers.measure) as measure,
        bool_or(offers.is_year_on_year) as is_year_on_year
    from offers
    cross join {{ ref('stg_start_year') }} as opening
    group by offers.family, offers.precedence
    -- Once the regressions have credit, no scenario runs without that of the starting year.
    having offers.family != 'credit_to_gdp'
        or offers.precedence = 0
        or count(*) filter (where offers.year = opening.start_year) >= max(offers.periods_per_year)
),

alike as (
    select
        family,
        precedence
    from series
    window earliest as (partition by family order by precedence)
    qualify measure = first_value(measure) over earliest
        and is_year_on_year = first_value(is_year_on_year) over earliest
)

select offers.* exclude (family, is_year_on_year, measure) from offers
inner join alike using (family, precedence)
qualify offers.precedence = min(offers.precedence) over (
        partition by offers.variable, offers.periods_per_year, offers.year, offers.period
    )
