-- Says what ran, which fallbacks it used, and what to supply. A row per capability.
with capabilities as (
    {% for part in [
        'inputs', 'firms', 'early_warning', 'annual_pd', 'hazard', 'monthly_pd', 'term_structure',
        'stress', 'capital',
    ] %}
        select * from {{ ref('coverage_of_' ~ part) }}
        {{ 'union all by name' if not loop.last }}
    {% endfor %}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from capabilities
order by capability
