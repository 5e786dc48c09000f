models:
  - name: regression_table
    description: >-
      A row per line of the table. The regressions laid out like Table A1 of Cuesta-Mora and Gómez
      (2025). Cells are text, with robust standard errors in brackets and one to three stars for
      10%, 5% and 1%.
    config: {meta: {grain: [position]}}
    columns:
      - name: position
        data_type: integer
        description: The row's place in the table.
      - name: variable
        data_type: varchar
        description: >-
          The row's label. "Lagged ROA", "Lagged financial leverage" and "Lagged sales to assets"
          are last year's net profit, financial debt and sales, each over the total assets of the
          year before that. A line that starts with "Sector" says Yes when at least two sectors have
          a coefficient of their own. Where it says No, a "mean over sectors" is the one coefficient
          of all firms.
      - name: log_change_of_sales
        data_type: varchar
        description: Equation 10 of Cuesta-Mora and Gómez (2025) for sales.
      - name: financial_leverage
        data_type: varchar
        description: >-
          Equation 10 of Cuesta-Mora and Gómez (2025) for leverage, which is financial debt over the
          previous fiscal year's total
          assets.
      - name: log_change_of_costs
        data_type: varchar
        description: >-
          Equation 11 of Cuesta-Mora and Gómez (2025), for the log change of operating costs.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
