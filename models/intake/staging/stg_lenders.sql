-- Drops exact repeats from the list of lenders. A row per lender, unless its listings disagree.
{{ without_copies(ref('input_lenders')) }}
