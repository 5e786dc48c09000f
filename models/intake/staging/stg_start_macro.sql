-- Gives the mean of each macro variable over the starting year. A row per variable that has it all.
select
    history.variable,
    avg(history.value order by history.period) as value,
    min(history.source_file) as source_file
from {{ ref('stg_macro') }} as history
inner join {{ ref('stg_start_year') }} as opening on history.year = opening.start_year
group by history.variable, history.periods_per_year
having count(distinct history.period) = history.periods_per_year
qualify row_number() over (
        partition by history.variable order by min(history.precedence), history.periods_per_year
    ) = 1
