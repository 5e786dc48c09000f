-- Hands Python the ratios and conditions to work out for each draw, as SQL over the aliases `now`
-- and `before`. A row per measure.
{% set ratios = indicator_definitions() -%}

with measures (name, kind, expression) as (
    values
    {% for name in charted_ratios() %}
        ('{{ name }}', 'ratio', {{ text_literal(ratios[name]) }}),
    {% endfor %}
    {% for name, condition in fragility_definitions().items() %}
        ('{{ name }}', 'condition', {{ text_literal(condition) }}){{ ',' if not loop.last }}
    {% endfor %}
)

select
    measures.name,
    measures.kind,
    replace(measures.expression, '{threshold}', cast(settings.cover_threshold as varchar))
        as expression
from measures
cross join {{ ref('settings') }} as settings
