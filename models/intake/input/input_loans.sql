-- Holds the credit registry to the input contract, with borrowers that file no statements too.
-- A row per loan and reporting date.
{{ records_of(ref('files_loans')) }}
