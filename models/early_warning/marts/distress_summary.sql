-- Counts the firms that meet each criterion of distress, and those that trimming leaves, like
-- Tables 5 and 3 of Meneses-González and others (2019). A row per year.
{% set counts = {
    'is_insolvent': 'insolvent',
    'has_capital_loss': 'with_capital_loss',
    'has_weak_rating': 'with_weak_rating',
    'is_past_due': 'past_due',
    'is_distressed': 'distressed',
} -%}

with indebted as (
    select
        fiscal_year as year,
        bool_and(is_in_sample) as has_no_outlier
    from {{ ref('warning_values') }}
    where has_debt
    group by firm_id, fiscal_year
),

samples as (
    select
        year,
        count(*) as indebted_firms,
        count(*) filter (where has_no_outlier) as indebted_firms_without_outliers
    from indebted
    group by year
)

-- A sum is NULL, not zero, in a year when its criterion is not observed.
select
    year,
    count(*) as firms,
    {% for criterion, name in counts.items() %}
        cast(sum(cast({{ criterion }} as integer)) as bigint) as {{ name }},
    {% endfor %}
    avg(cast(is_distressed as integer)) as share_distressed,
    indebted_firms,
    indebted_firms_without_outliers,
    is_synthetic
from {{ ref('firm_distress') }}
left join samples using (year)
where is_distressed is not null
group by all
order by year
