-- Every firm in statements or firms.
select firm_id from {{ ref('input_statements') }}
where firm_id is not null
union distinct
select firm_id from {{ ref('input_firms') }}
where firm_id is not null
