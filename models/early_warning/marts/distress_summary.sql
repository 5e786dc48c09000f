-- Counts the firms that meet each criterion of distress, like Table 5 of Meneses-González and
-- others (2019). A row per year.
{% set counts = {
    'is_insolvent': 'insolvent',
    'has_capital_loss': 'with_capital_loss',
    'has_weak_rating': 'with_weak_rating',
    'is_past_due': 'past_due',
    'is_distressed': 'distressed',
} -%}

-- A sum is NULL, not zero, in a year when its criterion is not observed.
select
    year,
    count(*) as firms,
    {% for criterion, name in counts.items() %}
        cast(sum(cast({{ criterion }} as integer)) as bigint) as {{ name }},
    {% endfor %}
    avg(cast(is_distressed as integer)) as share_distressed,
    is_synthetic
from {{ ref('firm_distress') }}
where is_distressed is not null
group by year, is_synthetic
order by year
