models:
  - name: warning_signals
    description: >-
      A row per firm, fiscal year and indicator that can be computed, with its warning signal.
      Outliers are not trimmed.
    config: {meta: {grain: [firm_id, fiscal_year, indicator]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: fiscal_year, data_type: integer, description: '{{ doc("fiscal_year") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - name: indicator
        data_type: varchar
        description: >-
          The indicator, or `joint` for the signal that needs all its members on.
          {{ doc("warning_indicators") }}
      - name: has_debt
        data_type: boolean
        description: >-
          The firm has financial debt, like the firms that the thresholds were estimated on.
      - name: cash_flow_measure
        data_type: varchar
        description: What stands for cash flow, in the indicators that use it.
      - {name: is_worst_case, data_type: boolean, description: '{{ doc("is_worst_case") }}'}
      - name: value
        data_type: double
        description: The indicator in this fiscal year.
      - {name: threshold, data_type: double, description: '{{ doc("threshold") }}'}
      - name: threshold_year
        data_type: integer
        description: >-
          The year of the threshold: the latest that was known in this fiscal year.
      - name: is_borrowed
        data_type: boolean
        description: The firm's sector has no threshold of its own, so it uses that of all sectors.
      - name: is_signal
        data_type: boolean
        description: The indicator is beyond its threshold. NULL when no threshold was known yet.
      - name: years_on
        data_type: bigint
        description: The fiscal years in a row, up to this one, that the signal has been on.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
