-- One row that says whether the run's data is synthetic.
select coalesce(bool_or(is_synthetic), false) as is_synthetic from {{ ref('input_statements') }}
