-- Says whether the run's data is synthetic, which every mart repeats. One row.
select coalesce(bool_or(is_synthetic), false) as is_synthetic from {{ ref('input_statements') }}
