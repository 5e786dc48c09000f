models:
  - name: vintage_drift
    description: >-
      A row per vintage, kind and measure, against the vintage before.
    config: {meta: {grain: [vintage, kind, measure]}}
    columns:
      - {name: vintage, data_type: integer, description: '{{ doc("vintage") }}'}
      - name: kind
        data_type: varchar
        description: >-
          `firms`, `share_reporting` or `median`.
      - name: measure
        data_type: varchar
        description: >-
          The account whose reporting share, or the ratio whose median, is measured.
          {{ doc("roa_and_debt_to_assets") }}
      - name: value
        data_type: double
        description: The measure in this vintage.
      - name: previous_vintage
        data_type: integer
        description: The latest earlier vintage.
      - name: previous_value
        data_type: double
        description: The measure in that vintage.
      - name: shift
        data_type: double
        description: >-
          The change: relative for firms, plain for shares, and in the earlier interquartile range
          for medians. NULL below 30 firms.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
