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
