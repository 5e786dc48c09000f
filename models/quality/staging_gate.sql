{{ gate(ref('staging_checks')) }}
