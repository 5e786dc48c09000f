-- Holds share prices to the input contract. A row per listed firm and day.
{{ records_of(ref('files_prices')) }}
