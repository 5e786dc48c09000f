models:
  - name: vintage_drift
    description: >-
      A row per vintage, kind and measure. How far the number of firms, what they report and their
      median ratios moved since the vintage before.
    config: {meta: {grain: [vintage, kind, measure]}}
    columns:
      - {name: vintage, data_type: integer, description: '{{ doc("vintage") }}'}
      - name: kind
        data_type: varchar
        description: >-
          What is compared: the number of `firms`, the `share_reporting` an account, or the `median`
          of a ratio.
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
        description: The measure in `previous_vintage`.
      - name: shift
        data_type: double
        description: >-
          The change since `previous_vintage`. It is a relative change for the number of firms, and
          a difference for a share. For a median it is the difference over the earlier vintage's
          interquartile range. NULL below 30 firms.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
