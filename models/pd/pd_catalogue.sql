{%- set families = {'paper': indicator_definitions(), 'further': further_definitions()} -%}

with listed (feature, family, expression) as (
    values
    {% for family, definitions in families.items() %}
        {% for name, expression in definitions.items() %}
            ('{{ name }}', '{{ family }}', {{ text_literal(expression) }}),
        {% endfor %}
    {% endfor %}
    ('is_in_default', 'paper', null),
    ('sector', 'category', null)
),

features as (
    select * from listed
    union all by name
    select
        'input_' || unnest(pd_covariates) as feature,
        'own' as family
    from {{ ref('run_scope') }}
)

select
    features.feature,
    list(features.family order by features.family) as families,
    max(features.expression) as expression,
    coalesce(max(words.label), regexp_replace(features.feature, '^input_', '')) as label,
    coalesce(max(words.theme), 'other') as theme,
    coalesce(max(words.direction), 0) as direction
from features
left join {{ ref('pd_features') }} as words on features.feature = words.feature
group by features.feature
