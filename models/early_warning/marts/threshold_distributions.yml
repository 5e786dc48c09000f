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
          The bin's place, counted outwards from the threshold: 1 to 5 beyond it, and -1 to -5 short
          of it. Bins on one side hold equally many firms.
      - name: lowest_value
        data_type: double
        description: The indicator's lowest value in the bin.
      - name: highest_value
        data_type: double
        description: The indicator's highest value in the bin.
      - name: distressed
        data_type: bigint
        description: The bin's firms that are in distress.
      - name: not_distressed
        data_type: bigint
        description: The bin's firms that are not in distress.
      - name: share_of_distressed
        data_type: double
        description: The bin's share of all the firms in distress.
      - name: share_of_not_distressed
        data_type: double
        description: The bin's share of all the firms that are not in distress.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
