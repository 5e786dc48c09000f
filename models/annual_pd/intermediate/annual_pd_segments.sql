-- Sums the PDs, outcomes and errors for validation: under `all`, and by year, sector and grade.
-- A row per model, sample, dimension, segment and grade.
with cells as (
    select
        model,
        sample,
        fiscal_year,
        sector,
        grade,
        count(*) as firm_years,
        count(*) filter (where outcome) as defaults,
        count(*) filter (where is_at_risk) as flagged,
        count(*) filter (where outcome and is_at_risk) as caught,
        sum(pd) as pd_sum,
        {{ pd_errors('cast(outcome as double)', 'cast(not outcome as double)') }}
    from {{ ref('firm_pds') }}
    where sample = 'latest' or outcome is not null
    group by model, sample, fiscal_year, sector, grade
),

repeated as (
    select
        *,
        unnest(['all', 'year', 'sector', 'grade']) as dimension,
        unnest(['all', cast(fiscal_year as varchar), sector, grade]) as segment
    from cells
)

select
    model,
    sample,
    dimension,
    segment,
    grade,
    min(fiscal_year) as first_year,
    max(fiscal_year) as last_year,
    {% for name in ['firm_years', 'defaults', 'flagged', 'caught'] %}
        cast(sum({{ name }}) as bigint) as {{ name }},
    {% endfor %}
    sum(pd_sum) as pd_sum,
    sum(log_loss) as log_loss,
    sum(squared_error) as squared_error
from repeated
group by model, sample, dimension, segment, grade
