-- Measures how far the mix of grades is from that of the training rows (population stability
-- index). A row per model, sample, dimension and segment.
with grades as (
    select * from {{ ref('annual_pd_grades') }}
),

counts as (
    select
        model,
        sample,
        dimension,
        segment,
        grade,
        firm_years
    from {{ ref('annual_pd_segments') }}
    where dimension != 'grade'
),

frozen as (
    select
        model,
        unnest(frozen_pd_quantiles) as pd
    from {{ ref('annual_pd_models') }}
),

reference as (
    select * exclude (sample) from counts
    where sample = 'cross_validation' and dimension in ('all', 'sector')
    union all by name
    select
        frozen.model,
        'all' as dimension,
        'all' as segment,
        grades.grade,
        count(*) as firm_years
    from frozen
    asof inner join grades on frozen.pd > grades.above_pd
    group by all
),

cells as (
    select distinct
        counts.* exclude (grade, firm_years),
        grades.grade
    from counts
    cross join grades
),

shares as (
    select
        cells.*,
        -- Half a firm in every grade keeps the logarithm finite.
        (coalesce(counts.firm_years, 0) + 0.5)
        / (sum(counts.firm_years) over whole + count(*) over whole / 2) as observed,
        (coalesce(reference.firm_years, 0) + 0.5)
        / (sum(reference.firm_years) over whole + count(*) over whole / 2) as expected
    from cells
    left join counts
        on cells.model = counts.model
            and cells.sample = counts.sample
            and cells.dimension = counts.dimension
            and cells.segment = counts.segment
            and cells.grade = counts.grade
    left join reference
        on cells.model = reference.model
            and cells.grade = reference.grade
            and if(cells.dimension = 'sector', cells.segment, 'all') = reference.segment
    window whole as (partition by cells.model, cells.sample, cells.dimension, cells.segment)
),

terms as (
    select
        *,
        (observed - expected) * ln(observed / expected) as term
    from shares
)

select
    model,
    sample,
    dimension,
    segment,
    sum(term) as stability_index
from terms
group by all
union all
select
    model,
    sample,
    'grade' as dimension,
    grade as segment,
    term as stability_index
from terms
where dimension = 'all'
