{#- The one definition of each score of a PD. `scored` has the `keys`, `pd` and a known `outcome`. -#}
{% macro pd_metrics(scored, keys) %}
with ties as (
    select
        {{ keys }},
        pd,
        count(*) filter (where outcome) as bad,
        count(*) filter (where not outcome) as good
    from {{ scored }}
    group by all
),

{#- DeLong's placements: the share of the other class that a row outranks, a tie counting half. #}
placed as (
    select
        *,
        (sum(good) over up_to - good / 2) / nullif(sum(good) over whole, 0) as of_bad,
        1 - (sum(bad) over up_to - bad / 2) / nullif(sum(bad) over whole, 0) as of_good
    from ties
    window whole as (partition by {{ keys }}), up_to as (partition by {{ keys }} order by pd)
)

select
    {{ keys }},
    cast(sum(bad + good) as bigint) as firm_years,
    cast(sum(bad) as bigint) as defaults,
    defaults / firm_years as default_rate,
    sum(pd * (bad + good)) / firm_years as mean_pd,
    sum(bad * of_bad) / nullif(defaults, 0) as auc,
    sqrt(abs(
        (sum(bad * of_bad ** 2) / nullif(defaults, 0) - auc ** 2) / nullif(defaults - 1, 0)
        + (sum(good * of_good ** 2) / nullif(sum(good), 0) - auc ** 2) / nullif(sum(good) - 1, 0)
    )) as auc_std_error,
    -sum(bad * ln(pd) + good * ln(1 - pd)) / firm_years as log_score,
    sum(bad * (1 - pd) ** 2 + good * pd ** 2) / firm_years as brier_score
from placed
group by {{ keys }}
{% endmacro %}


{#- Aggregates, for rows with an `outcome`. -#}
{% macro classification_metrics(is_flagged) -%}
    {%- set caught = 'count(*) filter (where outcome and ' ~ is_flagged ~ ')' -%}
    {%- set flagged = 'count(*) filter (where ' ~ is_flagged ~ ')' -%}
    {%- set defaults = 'count(*) filter (where outcome)' -%}
    {{ firmstress.ratio(caught, flagged) }} as precision,
    {{ firmstress.ratio(caught, defaults) }} as recall,
    {{ firmstress.ratio('5 * ' ~ caught, '(4 * ' ~ defaults ~ ' + ' ~ flagged ~ ')') }} as f2
{%- endmacro %}


{% macro percentiles(value) -%}
    {%- for percent in [10, 25, 50, 75, 90] %}
    quantile_cont({{ value }}, {{ percent / 100 }}) as p{{ percent }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
