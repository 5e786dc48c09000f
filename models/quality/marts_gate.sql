{{ gate(ref('marts_checks')) }}
