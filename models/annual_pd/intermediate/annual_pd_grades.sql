-- Checks the rating scale, the user's or else the seed's, and gives its PD limits as fractions.
-- A row per grade.
with own as (
    select
        grade,
        max_pd,
        format('{}, row {}', source_file, source_row) as origin
    from {{ ref('files_rating_scale') }}
),

scale as (
    select * from own
    union all by name
    select
        *,
        'rating_scale.csv' as origin
    from {{ ref('rating_scale') }}
    where not exists (select 1 from own)
),

judged as (
    select
        *,
        case
            when grade is null or grade in ('all', 'default', 'exit')
                or count(*) over (partition by grade) > 1
                then 'the grade needs a name of its own, other than all, default or exit'
            when (max_pd > 0) is not true or count(*) over (partition by max_pd) > 1
                then 'max_pd must be above 0, and differ from that of every other grade'
            when max_pd = max(max_pd) over () and max_pd != 100
                then 'max_pd is in percent, and that of the worst grade must be 100'
        end as problem
    from scale
)

select
    case
        when problem is null then grade
        else {{ stop_with("origin || ': ' || problem || '. Correct that row.'") }}
    end as grade,
    cast(row_number() over (order by max_pd) as integer) as grade_rank,
    lag(max_pd / 100, 1, -1) over (order by max_pd) as above_pd,
    cast(max_pd / 100 as double) as up_to_pd
from judged
