{#- The filings whose `account` is in another unit than the firm's usual one. A step of about a
    thousand or a million, which `witness` takes too, moves the firm to another unit until it steps
    back. So the year after a one-off slip is not blamed for it. -#}
{% macro unit_jumps(filings, account, witness) %}
select
    version_id,
    format(
        '{{ account }} is about {:g} times that of other years',
        pow(1000, unit - usual_unit)
    ) as detail
from (
    with sized as (
        select
            version_id, firm_id, fiscal_year, {{ account }}, {{ witness }},
            log10({{ account }}) as size
        from {{ filings }}
        where {{ account }} > 0 and {{ witness }} > 0
    ),

    changes as (
        select
            version_id,
            firm_id,
            fiscal_year,
            fiscal_year - lag(fiscal_year) over by_year as years_apart,
            size,
            log10({{ account }} / lag({{ account }}) over by_year) as change,
            log10({{ witness }} / lag({{ witness }}) over by_year) as witness_change
        from sized
        -- Few firms ever change a hundredfold, and the others need no sorting.
        where firm_id in (select firm_id from sized group by all having max(size) - min(size) > 2)
        window by_year as (partition by firm_id order by fiscal_year)
    ),

    first_vintage as (
        select median(size) as typical_size from sized
        where fiscal_year = (select min(fiscal_year) from sized)
    ),

    units as (
        select
            *,
            sum(case
                when greatest(
                    abs(change - 3 * round(change / 3)), abs(witness_change - 3 * round(change / 3))
                ) < log10(3) and years_apart <= 2 then round(change / 3)
                else 0
            end) over (partition by firm_id order by fiscal_year) as unit
        from changes
    ),

    -- The unit with most years. In a tie, the one that makes the firm an ordinary size.
    usual as (
        select firm_id, unit as usual_unit, median(size) as usual_size
        from units
        cross join first_vintage
        group by firm_id, unit
        qualify row_number() over (
            partition by firm_id order by count(*) desc, min(abs(size - typical_size)), unit
        ) = 1
    )

    select * from units inner join usual using (firm_id)
)
where unit != usual_unit and abs(size - usual_size) > 2
{% endmacro %}
