{#- Whether the firm was in insolvency proceedings at any time in the year. -#}
{% macro was_insolvent(firm_id, year) -%}
    exists(
        select 1 from {{ ref('core_insolvency_spells') }} as spells
        where spells.firm_id = {{ firm_id }}
            and spells.first_year <= {{ year }}
            and (spells.recovery_year is null or spells.recovery_year >= {{ year }})
    )
{%- endmacro %}


{#- Whether the firm is in insolvency proceedings on that day. -#}
{% macro is_insolvent_on(firm_id, day) -%}
    exists(
        select 1 from {{ ref('core_insolvency_spells') }} as spells
        where spells.firm_id = {{ firm_id }}
            and spells.opened_on <= {{ day }}
            and (spells.recovered_on is null or spells.recovered_on > {{ day }})
    )
{%- endmacro %}


{#- The default that costs lenders money. It is unknown for a solvent firm with unknown arrears. -#}
{% macro is_non_performing(days_past_due, is_insolvent) -%}
    ({{ days_past_due }} > 90 or {{ is_insolvent }})
{%- endmacro %}


{#- Whether a borrower is late enough for stage 2 of IFRS 9. -#}
{% macro is_in_arrears(days_past_due) -%}
    coalesce({{ days_past_due }} >= 30, false)
{%- endmacro %}
