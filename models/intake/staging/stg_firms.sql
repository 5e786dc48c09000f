-- Firms without repeated rows.
{{ without_copies(ref('input_firms')) }}
