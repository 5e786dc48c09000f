-- Gives each borrower's PD for the next twelve months, from the statements filed by then.
-- A row per firm, month and model.
with months as (
    select
        panel.firm_id,
        {{ month_end('panel.period') }} as month,
        {{ by_monthly_model('scores.filed_') }},
        panel.industry,
        if(panel.filed_is_leveraged, 'high', 'low') as leverage,
        panel.fiscal_year,
        panel.sample,
        panel.is_in_default,
        panel.outcome,
        panel.has_imputed_ratios,
        adjustments.factor
    from {{ ref('monthly_pd_panel') }} as panel
    inner join {{ ref('monthly_pd_scores') }} as scores using (firm_key, period)
    cross join {{ ref('settings') }} as settings
    left join {{ ref('monthly_pd_adjustments') }} as adjustments
        on panel.period = adjustments.period
            and if(settings.monthly_adjustment = 'industry', panel.industry, 'all')
            = adjustments.industry
)

select
    * exclude (factor),
    least(pd * coalesce(factor, 1), 1) as adjusted_pd,
    factor is not null as is_adjusted,
    {{ is_synthetic() }} as is_synthetic
from months
order by firm_id, month, model
