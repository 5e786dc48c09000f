{{ without_copies(ref('input_firms')) }}
