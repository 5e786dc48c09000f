-- Sets what each lender holds beside its own book. A row per lender with a book, and one for `all`.
with listed as (
    select * exclude (source_file, source_row) from {{ ref('stg_lenders') }}
),

named as (
    select
        books.lender_id,
        listed.* exclude (lender_id)
    from (select distinct book.lender_id from {{ ref('core_book') }} as book) as books
    left join listed using (lender_id)
    where books.lender_id != 'all'
),

-- The user's own total would hold the buffers of a lender that is left out.
given_total as (
    select * from listed
    where lender_id = 'all' and not exists (
            select 1 from {{ ref('core_tape') }} as tape
            where tape.status = 'stale' and tape.exposure > 0
        )
),

lenders as (
    select * from named
    union all
    select * from given_total
    union all by name
    -- A lender with loans and no buffers would make the total look too small.
    select
        'all' as lender_id,
        if(count(provisions) = count(*), sum(provisions), null) as provisions,
        if(count(capital) = count(*), sum(capital), null) as capital
    from named
    having not exists (select 1 from given_total)
)

-- No requirement is under 1% or reaches 100%, so the number shows whether it is in percent.
select * replace (capital_requirement / if(capital_requirement >= 1, 100, 1) as capital_requirement)
from lenders
