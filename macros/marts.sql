{#- Whether the run's data is synthetic. Every mart carries this column, so that no result of the
    demo passes for a real one. -#}
{% macro is_synthetic() -%}
    (select origin.is_synthetic from {{ ref('run_origin') }} as origin)
{%- endmacro %}


{#- A post-hook that adds the user's own columns of the statements to a mart of firm-years. A
    contract fixes a model's columns, so they are added after it has been checked. -#}
{% macro add_extra_columns(source) %}
    {%- if execute -%}
        {%- set taken = adapter.get_columns_in_relation(this) | map(attribute='name') | list -%}
        {%- set names = run_query(
            'select distinct unnest(map_keys(extras)) as name from ' ~ source ~ ' order by name'
        ).columns[0].values() -%}
        {%- if names %}
            create or replace table {{ this }} as
            select
                mart.*
                {%- for name in names %},
                    source.extras[{{ firmstress.text_literal(name) }}]
                        as {{ adapter.quote('input_' ~ name if name in taken else name) }}
                {%- endfor %}
            from {{ this }} as mart
            inner join {{ source }} as source using (firm_id, fiscal_year)
            order by mart.firm_id, mart.fiscal_year
        {%- endif -%}
    {%- endif -%}
{% endmacro %}


{#- The `status` of a row of `run_coverage`, from two SQL conditions. -#}
{% macro coverage_status(is_available, is_complete) -%}
    case
        when ({{ is_available }}) is not true then 'unavailable'
        when {{ is_complete }} then 'complete'
        else 'partial'
    end
{%- endmacro %}


{#- A row of `run_coverage`, for a capability that is complete when `relation` has rows. -#}
{% macro coverage_row(capability, relation, if_complete, if_unavailable) -%}
    select
        '{{ capability }}' as capability,
        if(count(*) > 0, 'complete', 'unavailable') as status,
        if(
            count(*) > 0,
            {{ firmstress.text_literal(if_complete) }},
            {{ firmstress.text_literal(if_unavailable) }}
        ) as reason
    from {{ relation }}
{%- endmacro %}


{#- What a user must supply for firms to have PDs, as words for a reason in `run_coverage`. -#}
{% macro needed_for_pds() -%}
    operating_profit and net_profit in statements
{%- endmacro %}


{#- A query with each row of `relation` twice: under its own value of `column`, and under `all`. -#}
{% macro with_total(relation, column='sector') -%}
    select * replace (unnest([{{ column }}, 'all']) as {{ column }}) from {{ relation }}
{%- endmacro %}


{#- Opens a cell that holds a whole frame, into its rows and columns. -#}
{% macro rows_of(cell) -%}
    unnest({{ cell }}, recursive := true)
{%- endmacro %}
