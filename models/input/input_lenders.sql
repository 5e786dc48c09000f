select * from {{ ref('files_lenders') }}
