select * from {{ ref('files_loans') }}
