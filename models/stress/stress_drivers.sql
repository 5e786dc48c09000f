select
    paths.* exclude (problem),
    shocks.* exclude (scenario, horizon, problem),
    {% for name in ['gdp_growth', 'credit_boom', 'macro_covariate'] %}
        opening.{{ name }} as starting_{{ name }}{% if not loop.last %},{% endif %}
    {% endfor %}
from {{ ref('stress_paths') }} as paths
inner join {{ ref('stress_shocks') }} as shocks using (scenario, horizon)
left join {{ ref('stress_history') }} as opening on paths.year - paths.horizon = opening.year
where paths.problem is null
