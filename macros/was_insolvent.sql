{#- Whether the firm was in insolvency proceedings at any time in the year. -#}
{% macro was_insolvent(firm_id, year) -%}
    exists(
        select 1 from {{ ref('core_insolvency_spells') }} as spells
        where spells.firm_id = {{ firm_id }}
            and spells.first_year <= {{ year }}
            and (spells.recovery_year is null or spells.recovery_year >= {{ year }})
    )
{%- endmacro %}
