{#- A query with the AUC, log score, Brier score and default rate of PDs, in a row per value of
    `keys`. `scored` has the `keys`, `pd` and a known `outcome`, and each of its rows stands for
    `copies` of them. -#}
{% macro pd_metrics(scored, keys, copies=1) %}
{#- Sorting by one integer is several times faster than by the keys. Should two cells ever share
    it, the build stops. #}
with cells as (
    select
        *,
        hash({{ keys }}) as cell
    from (select distinct {{ keys }} from {{ scored }})
    qualify if(count(*) over (partition by cell) = 1, true, error('Two cells share a hash.'))
),

ties as (
    select
        hash({{ keys }}) as cell,
        pd,
        {# Running sums of integers take five times as long. -#}
        sum(cast(outcome as double) * {{ copies }}) as bad,
        sum(cast({{ copies }} as double)) - bad as good
    from {{ scored }}
    group by all
),

{#- DeLong's placements: the rows of the other class that a row outranks, a tie counting half. #}
placed as (
    select
        *,
        sum(good) over up_to - good / 2 as good_below,
        sum(bad) over up_to - bad / 2 as bad_below
    from ties
    window up_to as (partition by cell order by pd rows unbounded preceding)
),

summed as (
    select
        cell,
        cast(sum(bad + good) as bigint) as firm_years,
        cast(sum(bad) as bigint) as defaults,
        defaults / firm_years as default_rate,
        sum(pd * (bad + good)) / firm_years as mean_pd,
        cast(nullif(defaults, 0) as double) as bads,
        cast(nullif(firm_years - defaults, 0) as double) as goods,
        sum(bad * good_below) / bads / goods as auc,
        sqrt(abs(
            (sum(bad * good_below * good_below) / bads / goods ** 2 - auc ** 2)
            / nullif(bads - 1, 0)
            + (sum(good * bad_below * bad_below) / goods / bads ** 2 - (1 - auc) ** 2)
            / nullif(goods - 1, 0)
        )) as auc_std_error,
        {{ firmstress.pd_errors('bad', 'good') }},
        log_loss / firm_years as log_score,
        squared_error / firm_years as brier_score
    from placed
    group by cell
)

select * exclude (cell, bads, goods, log_loss, squared_error) from cells
inner join summed using (cell)
{% endmacro %}


{#- The sums behind the log score and the Brier score, over rows with a `pd` that each stand for
    `bad` defaults and `good` survivors. -#}
{% macro pd_errors(bad, good) -%}
    -sum({{ bad }} * ln(pd) + {{ good }} * ln(1 - pd)) as log_loss,
    sum({{ bad }} * (1 - pd) * (1 - pd) + {{ good }} * pd * pd) as squared_error
{%- endmacro %}


{#- The columns of `pd_metrics` but the AUC, as aggregates over rows of `annual_pd_segments`. -#}
{% macro segment_metrics() -%}
    cast(sum(firm_years) as bigint) as firm_years,
    cast(sum(defaults) as bigint) as defaults,
    sum(defaults) / sum(firm_years) as default_rate,
    sum(pd_sum) / sum(firm_years) as mean_pd,
    sum(log_loss) / sum(firm_years) as log_score,
    sum(squared_error) / sum(firm_years) as brier_score
{%- endmacro %}


{#- Precision, recall and F2 of the condition `is_flagged`, as aggregates over rows with an
    `outcome`. -#}
{% macro classification_metrics(is_flagged) -%}
    {{ firmstress.flag_metrics(
        'count(*) filter (where outcome and ' ~ is_flagged ~ ')',
        'count(*) filter (where ' ~ is_flagged ~ ')',
        'count(*) filter (where outcome)'
    ) }}
{%- endmacro %}


{#- Precision, recall and F2, from the counts of flagged defaults, of flags and of defaults. -#}
{% macro flag_metrics(caught, flagged, defaults) -%}
    {{ firmstress.ratio(caught, flagged) }} as precision,
    {{ firmstress.ratio(caught, defaults) }} as recall,
    {{ firmstress.ratio('5 * ' ~ caught, '(4 * ' ~ defaults ~ ' + ' ~ flagged ~ ')') }} as f2
{%- endmacro %}


{#- The 10th, 25th, 50th, 75th and 90th percentiles of `value`, as aggregates named p10 to p90. -#}
{% macro percentiles(value) -%}
    {#- Each distinct aggregate keeps its own copy of the values, so all five read one list. #}
    {%- for percent in [10, 25, 50, 75, 90] %}
    quantile_cont({{ value }}, [0.1, 0.25, 0.5, 0.75, 0.9])[{{ loop.index }}] as p{{ percent }}
    {{- ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
