-- depends_on: {{ ref('marts_reports') }}

{{ gate(ref('marts_checks')) }}
