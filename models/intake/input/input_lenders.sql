-- Holds the lenders' buffers and requirements to the input contract. A row per lender as listed.
{{ records_of(ref('files_lenders')) }}
