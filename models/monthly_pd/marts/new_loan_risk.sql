-- Gives the PD of new loans as it was known then, and splits its change into riskier borrowers and
-- a shifted mix. A row per lender, month and industry.
with loans as (
    select
        loans.lender_id,
        {{ month_end('loans.period') }} as month,
        loans.exposure,
        loans.industry,
        loans.outcome,
        {{ month_end('pds.fit_period') }} as fitted_on,
        {{ month_end('pds.earlier_fit_period') }} as earlier_fitted_on,
        pds.real_time_model_3 as pd,
        pds.earlier_model_3 as earlier_pd,
        pds.real_time_registry as registry_pd,
        {{ adjusted('pds.real_time_model_3', 'adjustments.real_time_factor') }} as adjusted_pd
    from {{ ref('monthly_pd_new_loans') }} as loans
    cross join {{ ref('settings') }} as settings
    left join {{ ref('monthly_pd_scores') }} as pds
        on loans.firm_key = pds.firm_key and loans.period = pds.period
    left join {{ ref('monthly_pd_adjustments') }} as adjustments
        on {{ is_adjustment_of('loans') }}
    where loans.exposure > 0
),

by_lender as (
    select
        *,
        sum(exposure) filter (where pd is not null) over lent / sum(exposure) over lent as scored
    from ({{ with_total('loans', 'lender_id') }}) as lenders
    window lent as (partition by lender_id, month)
),

cells as (
    select
        lent.lender_id,
        lent.month,
        lent.industry,
        count(*) as loans,
        sum(lent.exposure) as exposure,
        max(lent.scored) as share_of_exposure_scored,
        weighted_avg(lent.pd, lent.exposure) as pd,
        weighted_avg(lent.adjusted_pd, lent.exposure) as adjusted_pd,
        weighted_avg(lent.registry_pd, lent.exposure) as registry_pd,
        weighted_avg(lent.earlier_pd, lent.exposure) as earlier_pd,
        weighted_avg(cast(lent.outcome as double), lent.exposure) as default_rate,
        lent.fitted_on,
        lent.earlier_fitted_on
    from ({{ with_total('by_lender', 'industry') }}) as lent
    where lent.pd is not null
    group by all
),

steps as (
    select
        lender_id,
        month,
        exposure,
        lag(month) over lender as previous_month,
        lag(exposure) over lender as previous_exposure,
        pd - lag(pd) over lender as pd_change,
        case lag(fitted_on) over lender
            when fitted_on then 0
            when earlier_fitted_on then pd - earlier_pd
        end as refit_effect
    from cells
    where industry = 'all'
    window lender as (partition by lender_id order by month)
),

-- Weights are the mean of the two months', which leaves no remainder. An industry that is in only
-- one of them has no change of its own, and counts as mix.
borrowers as (
    select
        steps.lender_id,
        steps.month,
        sum(
            (now.exposure / steps.exposure + earlier.exposure / steps.previous_exposure) / 2
            * (now.pd - earlier.pd)
        ) as effect
    from steps
    inner join cells as now on steps.lender_id = now.lender_id and steps.month = now.month
    inner join cells as earlier
        on steps.lender_id = earlier.lender_id
            and steps.previous_month = earlier.month
            and now.industry = earlier.industry
    where now.industry != 'all'
    group by all
)

select
    cells.* exclude (earlier_pd, earlier_fitted_on),
    steps.previous_month,
    steps.pd_change,
    if(steps.pd_change is null, null, coalesce(borrowers.effect, 0)) as borrower_effect,
    steps.pd_change - borrower_effect as mix_effect,
    steps.refit_effect,
    {{ is_synthetic() }} as is_synthetic
from cells
left join steps
    on cells.lender_id = steps.lender_id and cells.month = steps.month and cells.industry = 'all'
left join borrowers on steps.lender_id = borrowers.lender_id and steps.month = borrowers.month
order by cells.lender_id, cells.month, cells.industry
