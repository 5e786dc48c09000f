models:
  - name: firm_distress
    description: >-
      A row per firm and year, with each criterion of distress. A criterion is NULL when it is not
      observed.
    config: {meta: {grain: [firm_id, year]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - name: year
        data_type: integer
        description: The year in which distress is observed.
      - name: is_insolvent
        data_type: boolean
        description: Insolvency proceedings were open during the year.
      - name: has_capital_loss
        data_type: boolean
        description: Equity is under half of paid-in capital.
      - name: has_weak_rating
        data_type: boolean
        description: A loan had one of `distress_ratings`.
      - name: is_past_due
        data_type: boolean
        description: A loan was more than 30 days past due.
      - {name: is_distressed, data_type: boolean, description: '{{ doc("is_distressed") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
