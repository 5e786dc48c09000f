models:
  - name: tail_contributions
    description: >-
      A row per scenario, horizon, lender, method and sector or large borrower. What each adds to
      the expected shortfall of a real book. The sectors add up to that shortfall.
    config: {meta: {grain: [scenario, horizon, lender_id, method, kind, name]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - {name: lender_id, data_type: varchar, description: '{{ doc("lender_or_all") }}'}
      - {name: method, data_type: varchar, description: '{{ doc("method") }}'}
      - name: kind
        data_type: varchar
        description: >-
          What the row is about: a `sector`, or a `borrower` among the ten that add most to the
          expected shortfall.
      - name: name
        data_type: varchar
        description: The sector, or the firm's identifier.
      - name: exposure
        data_type: double
        description: What the sector or borrower owes the lender.
      - name: expected_loss
        data_type: double
        description: The mean loss on the sector or borrower.
      - name: contribution
        data_type: double
        description: >-
          The mean loss on the sector or borrower in the tail of the book's losses, which is its
          part of the expected shortfall.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
