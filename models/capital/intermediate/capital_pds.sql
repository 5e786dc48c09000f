-- Gathers the PDs that lenders' losses rest on. With no scenario, today's PDs stand as `observed`.
-- A row per source of PDs, scenario, horizon and firm.
with stressed as (
    select
        scenario,
        horizon,
        firm_id,
        pd
    from {{ ref('stressed_firm_years') }}
    where pd is not null
)

select
    'balance_sheet' as pd_source,
    *
from stressed
union all
select
    'balance_sheet' as pd_source,
    'observed' as scenario,
    0 as horizon,
    firm_id,
    pd
from {{ ref('firm_pds') }}
where is_champion and sample = 'latest' and not exists (select 1 from stressed)
union all
select
    pd_source,
    scenario,
    horizon_months // 12 as horizon,
    firm_id,
    pd
from {{ ref('projected_firm_pds') }}
-- Listed firms alone are not a lender's book.
where pd_source = 'intensity_accounts' and horizon_months % 12 = 0
