-- Unpacks the projected PDs of groups of firms, with the share of the starting year that they
-- cover. A row per source of PDs, scenario, variant, month ahead, country and sector.
with projected as (
    select
        basis,
        scenario,
        variant,
        {{ rows_of('groups') }}
    from {{ ref('term_structure_paths') }}
),

firms as (
    select
        bases.basis,
        coalesce(population.country, 'unknown') as country,
        population.sector,
        if(population.financial_debt >= 0, population.financial_debt, null) as debt,
        panel.firm_id is not null as is_covered
    from {{ ref('core_population') }} as population
    cross join (values ('market'), ('accounts')) as bases (basis)
    left join {{ ref('term_structure_panel') }} as panel
        on population.firm_id = panel.firm_id and bases.basis = panel.basis and panel.is_start
),

by_sector as (
    {{ with_total('firms') }}
),

coverage as (
    select
        basis,
        country,
        sector,
        avg(cast(is_covered as integer)) as share_of_firms_covered,
        sum(debt * cast(is_covered as integer)) / nullif(sum(debt), 0) as share_of_debt_covered
    from ({{ with_total('by_sector', 'country') }}) as by_country
    group by all
)

select
    'intensity_' || projected.basis as pd_source,
    projected.* exclude (basis),
    coverage.share_of_firms_covered,
    coverage.share_of_debt_covered
from projected
left join coverage using (basis, country, sector)
