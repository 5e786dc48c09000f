-- Fails when a critical check in `core_checks` has failed.
-- depends_on: {{ ref('core_reports') }}

{{ gate(ref('core_checks')) }}
