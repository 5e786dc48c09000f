-- depends_on: {{ ref('core_reports') }}

{{ gate(ref('core_checks')) }}
