-- Says what each borrower has cost a book by each horizon, and what it may cost in the next year.
-- A row per source of PDs, scenario, horizon, lender or `all`, and firm.
{% set cases = ['', '_lower', '_upper'] -%}

with loans as (
    select
        loans.scenario,
        loans.horizon,
        loans.lender_id,
        loans.firm_id,
        loans.sector,
        loans.is_in_default,
        sum(exposure) as exposure,
        sum(loans.exposure_at_default) as exposure_at_default,
        sum(loans.exposure_at_default * loans.lgd) as stake
    from ({{ with_all_lenders(ref('capital_borrowers')) }}) as loans
    group by all
),

intensities as (
    select
        scenario,
        horizon_months // 12 as horizon,
        firm_id,
        least(pd, 1 - 1e-9) as pd
    from {{ ref('projected_firm_pds') }}
    -- Listed firms alone are not a lender's book.
    where pd_source = 'intensity_accounts' and horizon_months % 12 = 0
),

mean_intensities as (
    select
        scenario,
        horizon,
        avg(pd) as pd
    from intensities
    group by all
),

starts as (
    select
        loans.lender_id,
        loans.firm_id,
        loans.sector,
        loans.is_in_default,
        sum(exposure) as exposure,
        sum(loans.exposure_at_default) as exposure_at_default,
        sum(loans.exposure_at_default * loans.starting_lgd) as stake
    from ({{ with_all_lenders(ref('capital_loans')) }}) as loans
    where loans.exposure_at_default > 0
    group by all
),

years as (
    select
        'balance_sheet' as pd_source,
        loans.*,
        pds.is_scored,
        pds.pd,
        pds.pd_lower,
        pds.pd_upper
    from loans
    inner join {{ ref('capital_pds') }} as pds using (scenario, horizon, firm_id)
    union all by name
    select
        'intensity_accounts' as pd_source,
        means.scenario,
        means.horizon,
        starts.*,
        own.pd is not null as is_scored,
        coalesce(own.pd, means.pd) as pd
    from starts
    cross join mean_intensities as means
    left join intensities as own using (scenario, horizon, firm_id)
),

{% set earlier -%}
window earlier as (
    partition by pd_source, scenario, lender_id, firm_id
    order by horizon rows between unbounded preceding and 1 preceding
)
{%- endset %}

survivors as (
    select
        {% for case in cases %}
            if(is_in_default, 0, {{ survival('pd' ~ case) }}) as performing{{ case }},
        {% endfor %}
        *
    from years
    {{ earlier }}
)

select
    pd_source,
    scenario,
    horizon,
    lender_id,
    firm_id,
    sector,
    exposure,
    exposure_at_default,
    is_scored or is_in_default as is_scored,
    pd,
    1 - performing * (1 - pd) as cumulative_pd,
    {% for case in cases %}
        if(
            is_in_default,
            stake,
            coalesce(sum(performing{{ case }} * pd{{ case }} * stake) over earlier, 0)
        ) as lost{{ case }},
        lost{{ case }} + performing{{ case }} * pd{{ case }} * stake as provisions{{ case }},
    {% endfor %}
    performing * stake as at_stake
from survivors
{{ earlier }}
