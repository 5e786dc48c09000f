{{ without_copies(ref('input_lenders')) }}
