{#- The number that stands for a ratio as bad as can be, such as debt over a negative cash flow. It
    sorts like infinity, which many BI tools cannot read. -#}
{% macro worst_case() -%}
    1e15
{%- endmacro %}


{#- The names of the columns that a warning indicator may be made of, beside the user's own. -#}
{% macro indicator_parts() %}
    {{ return(
        firmstress.account_names() + ['financial_debt', 'net_cash', 'cash_flow']
        + firmstress.indicator_definitions() | list + firmstress.regression_definitions() | list
    ) }}
{% endmacro %}


{#- The column of `alias` whose name is held in `name`, without building SQL from a user's text. -#}
{% macro column_named(name, alias) -%}
    case {{ name }}
        {%- for part in firmstress.indicator_parts() %}
        when '{{ part }}' then {{ alias }}.{{ part }}
        {%- endfor %}
        else {{ alias }}.extras[{{ name }}]
    end
{%- endmacro %}


{#- The policymaker's loss, with errors as counts or as shares of all firms. -#}
{% macro policy_loss(aversion, misses, false_alarms) -%}
    pow({{ aversion }} * {{ misses }}, if(settings.warning_loss = 'squared', 2, 1))
    + pow((1 - {{ aversion }}) * {{ false_alarms }}, if(settings.warning_loss = 'squared', 2, 1))
{%- endmacro %}


{#- How many of `firms` make up `share` of them, rounded up so that a short list is not empty. -#}
{% macro firms_to_flag(share, firms) -%}
    ceil({{ share }} * {{ firms }} - 1e-9)
{%- endmacro %}
