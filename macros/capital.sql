{#- The log-odds of a probability. -#}
{% macro log_odds(chance) -%}
    ln({{ chance }} / (1 - {{ chance }}))
{%- endmacro %}


{#- The probability with these log-odds. It stays off 0 and 1, whose log-odds are infinite. -#}
{% macro probability(log_odds) -%}
    ((1 - 2e-15) / (1 + exp(-({{ log_odds }}))) + 1e-15)
{%- endmacro %}


{#- The PD that losses use, from the champion's log-odds. `basis` is the row of `capital_basis`. -#}
{% macro loss_pd(log_odds, is_in_arrears='false') -%}
    {{ firmstress.probability(
        'basis.intercept + basis.slope * ' ~ log_odds
        ~ ' + if(' ~ is_in_arrears ~ ', basis.arrears_effect, 0)'
    ) }}
{%- endmacro %}


{#- The chance of no default in the rows of the window `earlier`, which each have that `pd`. -#}
{% macro survival(pd) -%}
    exp(coalesce(sum(ln(1 - {{ pd }})) over earlier, 0))
{%- endmacro %}


{#- A query with each row of `relation` under its lender, and once under `all`. -#}
{% macro with_all_lenders(relation) -%}
    select * replace (unnest(list_distinct([lender_id, 'all'])) as lender_id) from {{ relation }}
{%- endmacro %}


{#- The `method` of a capital mart: `loss_model`, after `pd_source` unless that is
    `balance_sheet`. -#}
{% macro capital_method() -%}
    if(pd_source = 'balance_sheet', loss_model, pd_source || '_' || loss_model)
{%- endmacro %}


{#- What the loan is expected to stand at when it defaults. The query joins `settings`. -#}
{% macro exposure_at_default(loan) -%}
    ({{ loan }}.exposure + settings.credit_conversion_factor * greatest({{ loan }}.undrawn, 0))
{%- endmacro %}


{#- The loan's own LGD, or else the setting, lowered for collateral as in Basel's foundation
    approach: 60% of its value counts, and the part that this covers loses 20%. -#}
{% macro starting_lgd(loan) -%}
    case
        when {{ loan }}.lgd between 0 and 1 then {{ loan }}.lgd
        when {{ loan }}.collateral > 0
            then settings.lgd - greatest(settings.lgd - 0.2, 0)
                * least(0.6 * {{ loan }}.collateral / {{ firmstress.exposure_at_default(loan) }}, 1)
        else settings.lgd
    end
{%- endmacro %}
