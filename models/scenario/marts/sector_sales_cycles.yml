models:
  - name: sector_sales_cycles
    description: >-
      A row per sector and year. Mean sales growth against GDP growth, with each sector's regression
      line, and mean leverage against the credit boom indicator, as in Figures 1 and 2 of
      Cuesta-Mora and Gómez (2025).
    config: {meta: {grain: [sector, year]}}
    columns:
      - {name: sector, data_type: varchar, description: '{{ doc("sector_or_all") }}'}
      - name: year
        data_type: integer
        description: The fiscal year.
      - name: firms
        data_type: bigint
        description: The firms with sales in this year and the one before.
      - name: mean_log_sales_change
        data_type: double
        description: >-
          The mean change in the log of sales, among firms with sales in this year and the one
          before.
      - name: gdp_growth
        data_type: double
        description: Real GDP growth.
      - name: intercept
        data_type: double
        description: >-
          The constant of the sector's regression of mean sales growth on GDP growth, over all its
          years. NULL with under five years.
      - name: slope
        data_type: double
        description: The coefficient on GDP growth in the sector's regression of mean sales growth.
      - name: slope_std_error
        data_type: double
        description: The usual OLS standard error of `slope`.
      - name: r_squared
        data_type: double
        description: >-
          The share of the variance of the sector's mean sales growth that GDP growth explains.
      - name: mean_winsorised_debt_to_assets
        data_type: double
        description: >-
          The mean of financial debt over total assets, among those of `firms` that report debt.
          Each ratio is first winsorised at `winsor_share`, with the same limits for all sectors and
          years.
      - name: credit_boom
        data_type: double
        description: >-
          The credit boom indicator that the regressions read. NULL without `credit_boom` or
          `credit_to_gdp` in `macro`.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
