-- Lists the annual and monthly PD models, and marks the champion. A row per model.
select
    model,
    'annual' as family,
    is_champion,
    array_to_string(members, ', ') as members,
    threshold,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('annual_pd_models') }}
union all
select distinct
    model,
    'monthly' as family,
    false as is_champion,
    model as members,
    null as threshold,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('monthly_pd_models') }}
where problem is null
order by family, model
