-- Stops the build when a critical check in `core_checks` has failed. One row, if none has.
-- depends_on: {{ ref('core_reports') }}

{{ gate(ref('core_checks')) }}
