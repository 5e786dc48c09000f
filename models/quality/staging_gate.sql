-- depends_on: {{ ref('staging_reports') }}
-- depends_on: {{ ref('run_started') }}

{{ gate(ref('staging_checks')) }}
