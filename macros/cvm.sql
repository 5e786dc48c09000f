{#- A CVM code with six digits. The register and older files leave out the leading zeros. -#}
{% macro cvm_firm_id(code) -%}
    lpad(trim({{ code }}), cast(greatest(6, length(trim({{ code }}))) as integer), '0')
{%- endmacro %}
