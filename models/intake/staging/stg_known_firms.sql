-- Lists the firms that `statements` or `firms` names, to check other inputs. A row per firm.
select firm_id from {{ ref('input_statements') }}
where firm_id is not null
union distinct
select firm_id from {{ ref('input_firms') }}
where firm_id is not null
