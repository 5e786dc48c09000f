with scored as (
    select
        *,
        cast(outcome as integer) as defaulted,
        -- Tied PDs share their mean rank, which counts a tie as half right in the AUC.
        rank() over (partition by model, sample order by pd)
        + (count(*) over (partition by model, sample, pd) - 1) / 2 as mid_rank
    from {{ ref('firm_pds') }}
    where outcome is not null and sample != 'latest'
),

totals as (
    select
        model,
        sample,
        min(fiscal_year) as first_year,
        max(fiscal_year) as last_year,
        count(*) as firm_years,
        count(*) filter (where outcome) as defaults,
        count(*) filter (where is_at_risk) as flagged,
        count(*) filter (where is_at_risk and outcome) as caught,
        sum(mid_rank * defaulted) as rank_sum,
        avg(pd) as mean_pd,
        -avg(ln(if(outcome, pd, 1 - pd))) as log_score,
        avg(pow(pd - defaulted, 2)) as brier_score
    from scored
    group by model, sample
)

select
    totals.model,
    totals.sample,
    models.is_champion,
    totals.first_year,
    totals.last_year,
    totals.firm_years,
    totals.defaults,
    totals.defaults / totals.firm_years as default_rate,
    totals.mean_pd,
    {{ ratio(
        '(totals.rank_sum - totals.defaults * (totals.defaults + 1) / 2)',
        '(totals.defaults * (totals.firm_years - totals.defaults))'
    ) }} as auc,
    totals.log_score,
    totals.brier_score,
    models.threshold,
    {{ ratio('totals.caught', 'totals.flagged') }} as precision,
    {{ ratio('totals.caught', 'totals.defaults') }} as recall,
    {{ ratio('5 * totals.caught', '(4 * totals.defaults + totals.flagged)') }} as f2,
    {{ is_synthetic() }} as is_synthetic
from totals
inner join {{ ref('pd_models') }} as models on totals.model = models.model
order by totals.model, totals.sample
