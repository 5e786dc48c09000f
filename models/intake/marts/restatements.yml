models:
  - name: restatements
    description: >-
      A row per later filing or comparative, and account that it changed. A comparative that differs
      from both an earlier comparative and the year's own filing has a row for each, told apart by
      `is_applied`.
    config: {meta: {grain: [source_file, source_row, account, is_applied]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: fiscal_year, data_type: integer, description: '{{ doc("fiscal_year") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - name: account
        data_type: varchar
        description: The account's input name.
      - name: previous_value
        data_type: double
        description: The account's figure before the restatement.
      - name: restated_value
        data_type: double
        description: The account's figure after the restatement.
      - name: is_from_comparative
        data_type: boolean
        description: The new figure is the prior-year column of a later filing.
      - name: is_applied
        data_type: boolean
        description: >-
          The new figure replaced the old one. A figure from a comparative replaces the year's own
          filing only with `use_restated_figures`.
      - {name: filed_on, data_type: date, description: '{{ doc("filed_on") }}'}
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
      - name: change_to_assets
        data_type: double
        description: >-
          `restated_value` less `previous_value`, over total assets before the restatement.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
