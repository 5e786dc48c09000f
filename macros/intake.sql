{#- The rows of an input that the reader returned, without its notices about them. -#}
{% macro records_of(relation) -%}
    select * exclude (notice) from {{ relation }} where notice is null
{%- endmacro %}


{#- A name without case, accents or spaces, so that its spellings match. -#}
{% macro spelling_key(name) -%}
    regexp_replace(lower(strip_accents({{ name }})), '[\pZ\s_]', '', 'g')
{%- endmacro %}


{#- An aggregate that lists the first few of `text`, and counts the rest. -#}
{% macro first_few(text, separator=', ') -%}
    array_to_string(list_sort(list(distinct {{ text }}))[:5], '{{ separator }}')
    || if(
        count(distinct {{ text }}) > 5,
        format(' ({} more)', count(distinct {{ text }}) - 5),
        ''
    )
{%- endmacro %}


{#- A query for the `years` in a relation of firm-years, and the `latest_year` that is well filed.
    A handful of early filers must not become the population of the stress test. -#}
{% macro filed_years(firm_years) -%}
select
    list(fiscal_year order by fiscal_year) as years,
    max(fiscal_year) filter (where firms >= recent_firms / 2) as latest_year
from (
    select
        fiscal_year,
        count(*) as firms,
        max(count(*)) over (order by fiscal_year rows between 3 preceding and current row)
            as recent_firms
    from {{ firm_years }}
    group by fiscal_year
) as filing_years
{%- endmacro %}


{#- The rows of `relation`, which are downloaded series, and the credit spread of the Federal
    Reserve's tables among them. -#}
{% macro with_fed_spread(relation) -%}
select * from {{ relation }}
union all by name
select
    bbb.* replace (
        'credit_spread' as variable,
        'BBB less Treasury yield, points' as measure,
        bbb.value - treasury.value as value
    )
from {{ relation }} as bbb
inner join {{ relation }} as treasury using (source_file, source_row, day)
where bbb.publisher = 'fed'
    and bbb.variable = 'bbb_corporate_yield'
    and treasury.variable = '10_year_treasury_yield'
    and bbb.scenario_name is not distinct from treasury.scenario_name
{%- endmacro %}
