models:
  - name: distress_event_study
    description: >-
      A row per indicator and number of years from distress. Each indicator around firms' first year
      in distress, beside firms never in distress.
    config: {meta: {grain: [indicator, years_from_distress]}}
    columns:
      - name: indicator
        data_type: varchar
        description: '{{ doc("indicator") }} {{ doc("warning_indicators") }}'
      - name: years_from_distress
        data_type: integer
        description: From -5 to 5.
      - name: firms
        data_type: bigint
        description: The distressed firms observed at that distance, after trimming.
      - name: mean_value
        data_type: double
        description: Their mean, without worst cases.
      - name: median_value
        data_type: double
        description: Their median, with worst cases.
      - name: share_worst_case
        data_type: double
        description: The share of them that are worst cases.
      - name: never_distressed_mean
        data_type: double
        description: The mean of firms never in distress, averaged over the same calendar years.
      - name: never_distressed_median
        data_type: double
        description: The median over those years of such firms' median.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
