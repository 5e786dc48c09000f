models:
  - name: threshold_summary
    description: >-
      A row per indicator and sector, with medians over the years, like Tables 8 to 14 of
      Meneses-González and others (2019).
    config: {meta: {grain: [indicator, sector]}}
    columns:
      - name: indicator
        data_type: varchar
        description: '{{ doc("indicator") }} {{ doc("warning_indicators") }}'
      - name: sector
        data_type: varchar
        description: The sector, or `all`.
      - {name: direction, data_type: integer, description: '{{ doc("direction") }}'}
      - name: years
        data_type: bigint
        description: The number of years with a threshold.
      - name: borrowed_years
        data_type: bigint
        description: The number of years in which the sector used the threshold of all sectors.
      - name: silent_years
        data_type: bigint
        description: The number of years in which no firm was beyond the threshold.
      - {name: threshold, data_type: double, description: '{{ doc("threshold") }}'}
      - {name: type1_error, data_type: double, description: '{{ doc("type1_error") }}'}
      - {name: type2_error, data_type: double, description: '{{ doc("type2_error") }}'}
      - {name: loss, data_type: double, description: '{{ doc("loss") }}'}
      - {name: usefulness, data_type: double, description: '{{ doc("usefulness") }}'}
      - {name: like_for_like_usefulness, data_type: double, description: '{{ doc("like_for_like_usefulness") }}'}
      - {name: relative_usefulness, data_type: double, description: '{{ doc("relative_usefulness") }}'}
      - name: auc
        data_type: double
        description: The area under the ROC curve.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
