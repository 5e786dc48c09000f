models:
  - name: regression_coefficients
    description: >-
      A row per equation, term and sector. The regressions that move firms: equations 10 and 11 of
      Cuesta-Mora and Gómez (2025), and one for market value.
    config: {meta: {grain: [equation, term, sector]}}
    columns:
      - name: equation
        data_type: varchar
        description: >-
          `sales`, `costs` and `market_value` explain the change in the log of that amount.
          `leverage` explains financial debt over the previous fiscal year's total assets.
      - name: term
        data_type: varchar
        description: >-
          `constant`, a macro variable or a column of `firm_years`. `lag_` marks the previous
          year's. `debt_to_lagged_assets`, `sales_to_lagged_assets` and `profit_to_lagged_assets`
          are a year's financial debt, sales and net profit over the total assets of the year before
          it.
      - name: sector
        data_type: varchar
        description: >-
          The sector. `all` is a shared coefficient, or the mean of the sectors' weighted by rows.
      - name: estimate
        data_type: double
        description: The OLS coefficient. GDP growth enters as a fraction.
      - name: std_error
        data_type: double
        description: The heteroskedasticity-robust (HC1) standard error.
      - name: p_value
        data_type: double
        description: The coefficient's two-sided p-value, from the robust `std_error`.
      - name: std_error_by_year
        data_type: double
        description: >-
          The standard error clustered by year, which is the one to trust for macro terms.
      - name: lower_limit
        data_type: double
        description: The term's lower winsor limit, which the simulation also applies.
      - name: upper_limit
        data_type: double
        description: The term's upper winsor limit, which the simulation also applies.
      - name: median
        data_type: double
        description: >-
          The term's median, which stands in for a missing lag. For a reference slope on GDP, it is
          the growth of an ordinary year.
      - name: observations
        data_type: bigint
        description: The firm-years in the equation.
      - name: r_squared
        data_type: double
        description: The equation's R-squared.
      - name: is_supplied
        data_type: boolean
        description: The coefficient comes from the `coefficients` input.
      - {name: is_reference, data_type: boolean, description: '{{ doc("is_reference") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
