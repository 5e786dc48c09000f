{{ gate(ref('core_checks')) }}
