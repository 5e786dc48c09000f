-- Gathers what Merton's model needs from prices and statements, or the `problem` with them.
-- A row per listed firm and month with a recent statement.
with daily as (
    select * from {{ ref('term_structure_returns') }}
),

months as (
    select
        firm_id,
        country,
        period,
        arg_max(price, date) as price,
        arg_max_null(market_cap, date) as market_cap,
        max(date) filter (where own_return != 0) as last_move,
        count(*) filter (where own_return != 0) as moves,
        count(own_return) as returns,
        sum(days) filter (where own_return is not null) as days,
        sum(own_return) as own_sum,
        sum(own_return ** 2) as own_squares,
        regr_count(own_return, market_return) as pairs,
        sum(own_return + 0 * market_return) as y,
        sum(market_return + 0 * own_return) as x,
        sum(own_return ** 2 + 0 * market_return) as yy,
        sum(market_return ** 2 + 0 * own_return) as xx,
        sum(own_return * market_return) as xy
    from daily
    group by all
),

years as (
    select
        firm_id,
        country,
        period,
        price,
        market_cap,
        last_move,
        {% for name in [
            'moves', 'returns', 'days', 'own_sum', 'own_squares', 'pairs', 'y', 'x', 'yy', 'xx', 'xy'
        ] %}
            sum({{ name }}) over last_year as {{ name }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from months
    window last_year as (partition by firm_id order by period range 11 preceding)
),

index_days as (
    select distinct
        country,
        period,
        date,
        market_return
    from daily
),

index_months as (
    select
        country,
        period,
        sum(market_return) as market_return
    from index_days
    group by all
),

indices as (
    select
        country,
        period,
        case
            when count(market_return) over last_year = 12
                then exp(sum(market_return) over last_year) - 1
        end as index_return
    from index_months
    window last_year as (partition by country order by period range 11 preceding)
),

statements as (
    select
        firm_years.*,
        {{ month_number(period_end('firm_years')) }} as end_period,
        {{ month_number(published_on('firm_years')) }} as known_period
    from {{ ref('core_firm_years') }} as firm_years
    cross join {{ ref('settings') }} as settings
    where firm_years.firm_id in (select months.firm_id from months)
    qualify firm_years.fiscal_year
        = max(firm_years.fiscal_year) over (partition by firm_years.firm_id order by known_period)
),

joined as (
    select
        years.* exclude (market_cap),
        filed.* exclude (firm_id, country),
        coalesce(years.market_cap, filed.market_value * years.price / at_year_end.price)
            as market_cap,
        365.25 * years.returns / years.days as returns_per_year
    from years
    asof inner join statements as filed
        on years.firm_id = filed.firm_id and years.period >= filed.known_period
    left join months as at_year_end
        on years.firm_id = at_year_end.firm_id and filed.end_period = at_year_end.period
    where years.period - filed.end_period <= 30
),

measured as (
    select
        joined.firm_id,
        joined.country,
        joined.period,
        joined.fiscal_year,
        joined.market_cap,
        rates.policy_rate as short_rate,
        indices.index_return,
        (joined.market_cap + joined.total_liabilities) / joined.total_assets as market_to_book,
        {{ log_of(ratio('joined.market_cap', 'joined.total_liabilities')) }} as market_cover,
        coalesce(joined.current_liabilities + joined.long_term_debt / 2, joined.total_liabilities)
            as default_point,
        case
            when (joined.last_move >= {{ month_end('joined.period') }} - 10) is not true
                then 'stale_price'
            when joined.moves < 50 then 'short_price_history'
        end as price_problem,
        if(price_problem is null, sqrt(abs(
            joined.returns_per_year * (joined.own_squares - joined.own_sum ** 2 / joined.returns)
            / (joined.returns - 1)
        )), null) as equity_volatility,
        if(price_problem is null and joined.pairs >= 50, sqrt(abs(
            joined.returns_per_year * (
                joined.yy - joined.y ** 2 / joined.pairs
                - (joined.xy - joined.x * joined.y / joined.pairs) ** 2
                / nullif(joined.xx - joined.x ** 2 / joined.pairs, 0)
            ) / (joined.pairs - 2)
        )), null) as idiosyncratic_volatility
    from joined
    left join {{ ref('core_monthly_rates') }} as rates on joined.period = rates.period
    left join indices on joined.country = indices.country and joined.period = indices.period
)

select
    * exclude (price_problem),
    case
        when price_problem is not null then price_problem
        when (market_cap > 0) is not true then 'no_market_cap'
        when default_point <= 0 then 'no_debt'
        when short_rate is null then 'no_short_rate'
    end as problem
from measured
