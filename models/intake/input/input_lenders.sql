-- Holds the lenders' buffers and requirements to the input contract. A row per lender as listed.
select * from {{ ref('files_lenders') }}
