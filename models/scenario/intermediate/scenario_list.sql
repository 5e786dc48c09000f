-- Lists the given scenarios and any added baseline, and marks the baseline. A row per scenario.

with scenarios as (
    select * exclude (problem) from {{ ref('scenario_given_list') }}
    union all by name
    select
        scenario,
        'added' as origin,
        last_horizon,
        if(stock_return is null, [], ['stock_return']) as variables
    from {{ ref('scenario_baseline') }}
    where is_added
)

select
    *,
    scenario in (select baseline.scenario from {{ ref('scenario_baseline') }} as baseline)
        as is_baseline
from scenarios
