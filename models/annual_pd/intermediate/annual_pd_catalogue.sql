-- Lists what the annual PD models may read, with families, label and definition as SQL text.
-- A row per feature.
{% set families = {
    'paper': indicator_definitions(),
    'further': further_definitions(),
    'monotone': monotone_definitions(),
    'hazard': hazard_definitions(),
    'market': market_definitions(),
} -%}

with listed (feature, family, expression) as (
    values
    {% for family, definitions in families.items() %}
        {% for name, expression in definitions.items() %}
            ('{{ name }}', '{{ family }}', {{ text_literal(expression) }}),
        {% endfor %}
    {% endfor %}
    ('is_in_default', 'paper', null),
    ('is_in_default', 'hazard', null),
    ('industry_profit', 'hazard', null),
    ('log_age', 'hazard', null),
    ('has_prior_distress', 'hazard', null),
    ('market_value_growth', 'market', null),
    ('sector', 'category', null),
    ('region', 'category', null),
    ('legal_form', 'category', null)
),

features as (
    select * from listed
    union all by name
    select
        'input_' || unnest(pd_covariates) as feature,
        'own' as family
    from {{ ref('run_scope') }}
    union all by name
    select
        'macro_' || macro_covariate as feature,
        'hazard' as family
    from {{ ref('run_scope') }}
    where macro_covariate is not null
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
