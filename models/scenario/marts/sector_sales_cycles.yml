models:
  - name: sector_sales_cycles
    description: >-
      A row per sector and year. Mean sales growth against GDP growth, with each sector's regression
      line, as in Figure 1 of Cuesta-Mora and Gómez (2025). Also mean leverage against the credit
      boom indicator, as in Figure 2.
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
        description: Their mean log change of sales.
      - name: gdp_growth
        data_type: double
        description: Real GDP growth.
      - name: intercept
        data_type: double
        description: >-
          The constant of the sector's regression over all its years. NULL with under five.
      - name: slope
        data_type: double
        description: Its coefficient on GDP growth.
      - name: slope_std_error
        data_type: double
        description: The usual OLS standard error of that slope.
      - name: r_squared
        data_type: double
        description: The share of variance explained.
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
