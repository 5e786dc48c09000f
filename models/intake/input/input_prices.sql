-- Holds share prices to the input contract. A row per listed firm and day.
select * from {{ ref('files_prices') }}
