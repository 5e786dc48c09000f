select * from {{ ref('files_firms') }}
