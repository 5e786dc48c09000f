-- A row per loan and reporting date, for all borrowers.
select * from {{ ref('files_loans') }}
