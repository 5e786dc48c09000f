models:
  - name: loss_distributions
    description: >-
      A row per scenario, horizon, lender, method and probability. The loss of a real book that is
      not exceeded with that probability.
    config: {meta: {grain: [scenario, horizon, lender_id, method, probability]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - {name: lender_id, data_type: varchar, description: '{{ doc("lender_or_all") }}'}
      - {name: method, data_type: varchar, description: '{{ doc("method") }}'}
      - name: probability
        data_type: double
        description: The chance that the loss is no more than `loss`, from 0.01 to 0.999.
      - name: loss
        data_type: double
        description: >-
          The loss that is not exceeded with the chance `probability`. It is the next year's loss,
          on top of the defaults up to the horizon.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
