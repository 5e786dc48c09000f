select * from {{ ref('files_prices') }}
