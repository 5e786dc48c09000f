-- Fails when a critical check in `marts_checks` has failed.
-- depends_on: {{ ref('marts_reports') }}

{{ gate(ref('marts_checks')) }}
