-- Stops publishing when a critical check in `marts_checks` has failed. One row, if none has.
-- depends_on: {{ ref('marts_reports') }}

{{ gate(ref('marts_checks')) }}
