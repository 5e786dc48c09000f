{#- The rows of one Colombian form, marked as comparative or consolidated, without those that a
    second download repeats. -#}
{% macro supersociedades_form(form) %}
select
    * exclude (entry_point, period, legal_form, region) replace (
        coalesce(unreadable, case
            when not regexp_matches(coalesce(period, ''), '(?i)actual|anterior')
                then format('column ''Periodo'': ''{}'' is not Actual or Anterior', concat(period))
        end) as unreadable
    ),
    coalesce(period ilike '%anterior%', false) as is_comparative,
    coalesce(regexp_matches(entry_point, '(?i)consolid|combinad'), false) as is_consolidated
from ({{ firmstress.without_copies(form) }})
{% endmacro %}


{#- The financial debt of one maturity in a Colombian form. Small firms' forms add lines for loans.
    Where the total leaves no `room` for both, the filer has counted the loans in other financial
    liabilities too. -#}
{% macro debt_with_loans(other_debt, loans, room) -%}
    case
        when {{ other_debt }} + {{ loans }} > {{ room }} + 1
            then greatest({{ other_debt }}, {{ loans }})
        else list_sum([{{ other_debt }}, {{ loans }}])
    end
{%- endmacro %}
