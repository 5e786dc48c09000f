models:
  - name: threshold_distributions
    description: >-
      A row per year, sector, indicator and bin. How distressed and other firms lie around each
      threshold.
    config: {meta: {grain: [year, sector, indicator, bin]}}
    columns:
      - name: year
        data_type: integer
        description: The year of the outcome. Indicators are of `warning_horizon` years before.
      - name: sector
        data_type: varchar
        description: The sector, or `all`.
      - name: indicator
        data_type: varchar
        description: '{{ doc("indicator") }} {{ doc("warning_indicators") }}'
      - {name: threshold, data_type: double, description: '{{ doc("threshold") }}'}
      - name: bin
        data_type: integer
        description: >-
          1 to 5 beyond the threshold and -1 to -5 short of it, counted outwards. Bins on one side
          hold equally many firms.
      - name: lowest_value
        data_type: double
        description: The bin's lowest value.
      - name: highest_value
        data_type: double
        description: The bin's highest value.
      - name: distressed
        data_type: bigint
        description: Its firms in distress.
      - name: not_distressed
        data_type: bigint
        description: Its other firms.
      - name: share_of_distressed
        data_type: double
        description: Its share of all distressed firms.
      - name: share_of_not_distressed
        data_type: double
        description: Its share of all other firms.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
