-- Counts moves between the champion's grades from one year to the next.
-- A row per fiscal year (NULL for all years), grade and next grade.
with grades as (
    select * from {{ ref('annual_pd_grades') }}
),

-- The latest year can have a second row, which is the same firm-year.
rated as (
    select * from {{ ref('firm_pds') }}
    where is_champion
    qualify row_number() over (partition by firm_id, fiscal_year order by sample = 'latest') = 1
),

moves as (
    select
        unnest([this_year.fiscal_year, null]) as fiscal_year,
        this_year.grade as from_grade,
        if(this_year.outcome, 'default', coalesce(next_year.grade, 'exit')) as to_grade
    from rated as this_year
    left join rated as next_year
        on this_year.firm_id = next_year.firm_id
            and this_year.fiscal_year + 1 = next_year.fiscal_year
    cross join {{ ref('run_scope') }} as scope
    -- Otherwise every survivor of the last year would look like an exit.
    where this_year.outcome is not null and this_year.fiscal_year < scope.stress_start_year
),

counted as (
    select
        *,
        count(*) as firms
    from moves
    group by all
)

select
    counted.*,
    starts.grade_rank as from_rank,
    coalesce(
        ends.grade_rank,
        (select max(grades.grade_rank) from grades) + if(counted.to_grade = 'default', 1, 2)
    ) as to_rank,
    counted.firms / sum(counted.firms) over (partition by counted.fiscal_year, counted.from_grade)
        as share,
    {{ is_synthetic() }} as is_synthetic
from counted
inner join grades as starts on counted.from_grade = starts.grade
left join grades as ends on counted.to_grade = ends.grade
order by counted.fiscal_year, from_rank, to_rank
