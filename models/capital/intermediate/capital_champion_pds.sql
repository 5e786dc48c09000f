-- Takes the champion's log-odds, held out where it was trained. A row per firm and fiscal year.
select
    firm_id,
    fiscal_year,
    arg_max({{ log_odds('pd') }}, sample = 'latest') as log_odds,
    bool_or(outcome) as outcome
from {{ ref('firm_pds') }}
where is_champion
group by all
