-- Lenders, without repeated rows.
{{ without_copies(ref('input_lenders')) }}
