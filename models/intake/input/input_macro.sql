-- Gathers the user's own macro history. A row per period and variable.
{{ records_of(ref('files_macro')) }}
