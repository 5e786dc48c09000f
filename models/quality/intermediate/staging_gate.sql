-- Stops the build when a critical check in `staging_checks` has failed. One row, if none has.
-- depends_on: {{ ref('staging_reports') }}
{{ config(tags=['reread_for_scenarios', 'input_gate']) }}

{{ gate(ref('staging_checks')) }}
