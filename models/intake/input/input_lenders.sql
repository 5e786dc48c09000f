-- Holds the lenders' provisions and capital to the input contract. A row per lender as listed.
select * from {{ ref('files_lenders') }}
