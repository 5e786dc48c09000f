-- A row per lender.
select * from {{ ref('files_lenders') }}
