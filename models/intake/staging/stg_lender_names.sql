-- Gives one name to a lender that is spelled in several ways: that of `lenders`, if it is listed.
-- A row per spelling that is replaced.
with spellings as (
    select
        lender_id,
        capital,
        true as is_listed
    from {{ ref('input_lenders') }}
    union all
    select distinct
        lender_id,
        null as capital,
        false as is_listed
    from {{ ref('input_loans') }}
),

lenders as (
    select
        list(distinct lender_id) as spellings,
        first(lender_id order by is_listed desc, lender_id asc) as chosen
    from spellings
    where lender_id is not null
    group by {{ spelling_key('lender_id') }}
    -- Listed with different capital, they are different lenders.
    having count(distinct capital) < 2
)

select
    unnest(list_filter(spellings, lambda each: each != chosen)) as spelling,
    chosen as lender_id
from lenders
