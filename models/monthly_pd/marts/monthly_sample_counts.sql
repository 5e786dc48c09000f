-- Counts the firm-months and defaults left as the monthly PD's sample is built. A row per step.
{% set marks, panel = ref('monthly_pd_marks'), ref('monthly_pd_panel') -%}
{%- set known = 'outcome is not null' -%}

{% for step, relation, condition, is_default in [
    ('Reported, with events', marks, 'true', 'has_event'),
    ('Mark carried for 11 months', marks, 'true', 'is_in_default'),
    ('Mark shifted back 12 months', marks, known, 'outcome'),
    ('With a statement', panel, known, 'outcome'),
    ('Within the outlier limits', panel, known ~ ' and not is_outlier', 'outcome'),
    ('In the training sample', panel, "sample = 'training' and not is_outlier", 'outcome'),
] %}
    select
        {{ loop.index }} as position,
        '{{ step }}' as step,
        count(*) as firm_months,
        count(*) filter (where {{ is_default }}) as defaults,
        {{ is_synthetic() }} as is_synthetic
    from {{ relation }}
    where {{ condition }}
    {{ 'union all' if not loop.last }}
{% endfor %}
order by position
