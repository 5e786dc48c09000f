-- Splits a scenario's PD into the benchmark, each variable's effect and their cross-effect.
-- A row per scenario, source of PDs, horizon, country, sector and component.
{% set keys = 'scenario, pd_source, horizon_months, country, sector' -%}

with variants as (
    select * from {{ ref('stress_variant_pds') }}
    union all by name
    select
        * exclude (firms, median_pd, median_pd_p5, median_pd_p95, mean_pd, debt_weighted_pd),
        median_pd as pd
    from {{ ref('term_structure_groups') }}
    where horizon_months > 0
),

framed as (
    select
        *,
        max(pd) filter (where variant = 'benchmark') over cell as benchmark_pd,
        max(pd) filter (where variant = 'scenario') over cell as scenario_pd,
        count(*) over cell - 2 as variables,
        sum(pd) filter (where variant not in ('benchmark', 'scenario')) over cell as variable_pds
    from variants
    where horizon_months % 12 = 0
    window cell as (partition by {{ keys }})
)

select
    scenario,
    pd_source,
    horizon_months // 12 as horizon,
    country,
    sector,
    if(variant = 'scenario', 'cross_effect', variant) as component,
    case variant
        when 'benchmark' then pd
        when 'scenario' then pd - coalesce(variable_pds, 0) + (variables - 1) * benchmark_pd
        else pd - benchmark_pd
    end as contribution,
    benchmark_pd,
    scenario_pd,
    share_of_firms_covered,
    share_of_debt_covered,
    {{ is_synthetic() }} as is_synthetic
from framed
where benchmark_pd is not null
order by {{ keys }}, component
