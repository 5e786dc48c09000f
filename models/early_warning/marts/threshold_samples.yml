models:
  - name: threshold_samples
    description: >-
      A row per firm, year of the outcome and indicator. What thresholds are estimated on: indebted
      firms, after trimming.
    config: {meta: {grain: [firm_id, year, indicator]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - name: year
        data_type: integer
        description: The year of the outcome. Indicators are of `warning_horizon` years before.
      - name: indicator
        data_type: varchar
        description: '{{ doc("indicator") }} {{ doc("warning_indicators") }}'
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: direction, data_type: integer, description: '{{ doc("direction") }}'}
      - name: value
        data_type: double
        description: The indicator's value, `warning_horizon` years before the outcome.
      - {name: is_worst_case, data_type: boolean, description: '{{ doc("is_worst_case") }}'}
      - {name: is_distressed, data_type: boolean, description: '{{ doc("is_distressed") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
