-- depends_on: {{ ref('staging_reports') }}

{{ gate(ref('staging_checks')) }}
