-- Correlates the monthly PD's ratios and its outcome in the training rows.
-- A row per pair of variables.
{% set names = ['outcome'] + monthly_ratios() -%}

with pairs as (
    select
        unnest([
            {% for first in names %}
                {% for second in names[loop.index:] %}
                    ['{{ first }}', '{{ second }}'],
                {% endfor %}
            {% endfor %}
        ]) as names,
        unnest([
            {% for first in names %}
                {% for second in names[loop.index:] %}
                    corr(cast({{ first }} as double), {{ second }}),
                {% endfor %}
            {% endfor %}
        ]) as correlation
    from {{ ref('monthly_pd_training') }}
)

select
    names[1] as first_variable,
    names[2] as second_variable,
    correlation,
    {{ is_synthetic() }} as is_synthetic
from pairs
where isfinite(correlation)
order by all
