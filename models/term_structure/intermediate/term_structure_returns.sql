-- Computes each listed firm's log return since its last price, and its country's mean return.
-- A row per firm and day with a usable price.
-- depends_on: {{ ref('staging_gate') }}

with countries as (
    select
        firm_id,
        coalesce(arg_max(country, fiscal_year), 'unknown') as country
    from {{ ref('core_firm_years') }}
    group by firm_id
),

-- A day with two different prices has none that can be trusted.
prices as (
    select
        quotes.firm_id,
        quotes.date,
        min(quotes.price) as price,
        max(quotes.market_cap) as market_cap
    from {{ ref('input_prices') }} as quotes
    cross join {{ ref('settings') }} as settings
    where quotes.price > 0 and quotes.date is not null
        and (quotes.date > settings.as_of) is not true
    group by quotes.firm_id, quotes.date
    having min(quotes.price) = max(quotes.price)
),

changes as (
    select
        prices.*,
        countries.country,
        {{ month_number('prices.date') }} as period,
        prices.date - lag(prices.date) over by_day as days,
        if(days <= 10, ln(prices.price / lag(prices.price) over by_day), null) as own_return
    from prices
    inner join countries on prices.firm_id = countries.firm_id
    window by_day as (partition by prices.firm_id order by prices.date)
),

markets as (
    select
        country,
        date,
        avg(own_return) as market_return
    from changes
    group by all
    having count(own_return) >= 5
)

select
    changes.*,
    markets.market_return
from changes
left join markets using (country, date)
