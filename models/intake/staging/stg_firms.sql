-- Drops exact repeats from the list of firms. A row per firm, unless its listings disagree.
{{ without_copies(ref('input_firms')) }}
