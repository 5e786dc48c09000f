-- Measures how much later distress each way of flagging firms catches, beside flagging as many by
-- PD. A row per indicator, rule and share of firms flagged.
{#- Firms that tie at the cut are each flagged in part. #}
{% set part = clip('(budgets.flagged - ties.riskier) / ties.tied', 0, 1) -%}
{% set outcomes = {'caught': 'is_distressed', 'newly_caught': 'is_newly_distressed'} -%}

with shares as (
    select distinct unnest([0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, flag_share]) as share
    from {{ ref('settings') }}
),

candidates as (
    select * from {{ ref('flag_candidates') }}
    where score is not null
),

years as materialized (
    select
        indicator,
        rule,
        fiscal_year,
        sample,
        count(*) as firms,
        count(*) filter (where score = 1) as signalled,
        count(*) filter (where is_distressed) as distressed,
        count(*) filter (where is_newly_distressed) as newly_distressed,
        -- Sorting by one integer is several times faster than by the keys.
        cast(row_number() over () as integer) as cell
    from candidates
    group by indicator, rule, fiscal_year, sample
),

budgets as (
    select
        years.*,
        shares.share,
        coalesce({{ firms_to_flag('shares.share', 'years.firms') }}, years.signalled) as flagged
    from years
    left join shares on years.rule != 'threshold'
),

rankings as (
    select
        years.cell,
        candidates.{{ outcomes.values() | join(', candidates.') }},
        unnest([false, true]) as is_by_pd,
        unnest([candidates.score, candidates.pd]) as score
    from candidates
    inner join years using (indicator, rule, fiscal_year, sample)
),

-- Only the ties that hold a distressed firm can add to a catch.
ties as (
    select
        cell,
        is_by_pd,
        {% for name, outcome in outcomes.items() %}
            count(*) filter (where {{ outcome }}) as {{ name }},
        {% endfor %}
        cast(count(*) as double) as tied,
        sum(tied) over (
            partition by cell, is_by_pd order by score desc rows unbounded preceding
        ) - tied as riskier
    from rankings
    group by cell, is_by_pd, score
    qualify caught > 0
),

catches as (
    select
        budgets.*,
        {% for name in outcomes %}
            sum(ties.{{ name }} * {{ part }}) filter (where not ties.is_by_pd) as {{ name }},
            sum(ties.{{ name }} * {{ part }}) filter (where ties.is_by_pd) as {{ name }}_by_pd
            {%- if not loop.last %},{% endif %}
        {% endfor %}
    from budgets
    left join ties using (cell)
    group by all
)

select
    indicator,
    rule,
    coalesce(share, sum(flagged) / sum(firms)) as flag_share,
    sample,
    min(fiscal_year) as first_year,
    max(fiscal_year) as last_year,
    cast(sum(firms) as bigint) as firm_years,
    cast(sum(flagged) as bigint) as flagged,
    cast(sum(distressed) as bigint) as distressed,
    cast(sum(newly_distressed) as bigint) as newly_distressed,
    {{ ratio('sum(caught)', 'sum(flagged)') }} as precision,
    {{ ratio('sum(caught)', 'sum(distressed)') }} as recall,
    {{ ratio('sum(newly_caught)', 'sum(newly_distressed)') }} as recall_of_new,
    {{ ratio('sum(caught_by_pd)', 'sum(distressed)') }} as pd_recall,
    {{ ratio('sum(newly_caught_by_pd)', 'sum(newly_distressed)') }} as pd_recall_of_new,
    {{ is_synthetic() }} as is_synthetic
from catches
group by indicator, rule, share, sample
having sum(distressed) > 0
order by indicator, rule, flag_share
