-- Flags the `flag_share` of firms with the highest PD, in the starting year and in the year before.
-- A row per firm with a PD in either year.
with scored as (
    select
        pds.firm_id,
        pds.pd,
        pds.sample = 'latest' as is_current,
        outcomes.is_in_default is true as is_in_default
    from {{ ref('firm_pds') }} as pds
    inner join {{ ref('annual_pd_outcomes') }} as outcomes using (firm_id, fiscal_year)
    cross join {{ ref('run_scope') }} as scope
    where pds.is_champion
        and (pds.sample = 'latest' or pds.fiscal_year = scope.stress_start_year - 1)
),

-- Firms in default need no warning, and would fill the list.
ranked as (
    select
        scored.*,
        if(
            scored.is_in_default,
            null,
            row_number() over (peers order by scored.pd desc, scored.firm_id asc)
        ) as pd_rank,
        pd_rank <= {{ firms_to_flag('settings.flag_share', 'count(*) over peers') }} as is_flagged
    from scored
    cross join {{ ref('settings') }} as settings
    window peers as (partition by scored.is_current, scored.is_in_default)
)

select
    firm_id,
    max(pd) filter (where is_current) as pd,
    max(pd_rank) filter (where is_current) as pd_rank,
    bool_or(is_in_default and is_current) as is_in_default,
    bool_or(is_flagged is true and is_current) as is_flagged,
    max(pd) filter (where not is_current) as previous_pd,
    max(pd_rank) filter (where not is_current) as previous_rank,
    bool_or(is_in_default and not is_current) as was_in_default,
    bool_or(is_flagged is true and not is_current) as was_flagged
from ranked
group by firm_id
