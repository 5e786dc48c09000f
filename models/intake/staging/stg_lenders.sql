-- Drops repeats from the list of lenders. A row per lender, unless its listings disagree.
with named as (
    select lenders.* replace (coalesce(names.lender_id, lenders.lender_id) as lender_id)
    from {{ ref('input_lenders') }} as lenders
    left join {{ ref('stg_lender_names') }} as names on lenders.lender_id = names.spelling
)

{{ without_copies('named') }}
