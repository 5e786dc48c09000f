models:
  - name: risk_factors
    description: >-
      A row per firm, basis and month, which on the `accounts` basis is the year's last. The risk
      factors of the forward-intensity models, and the other factors of Chan-Lau and others (2017),
      which the models do not read. Also the history of each firm's twelve-month PD, and of its
      median.
    config: {meta: {grain: [firm_id, basis, month]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: basis, data_type: varchar, description: '{{ doc("basis") }}'}
      - name: month
        data_type: date
        description: The last day of the month, or of the year on the `accounts` basis.
      - name: fiscal_year
        data_type: integer
        description: The year of the statement used.
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: country, data_type: varchar, description: '{{ doc("country") }}'}
      - name: liquidity
        data_type: double
        description: '{{ doc("factor_liquidity") }}'
      - name: liquidity_level
        data_type: double
        description: >-
          The mean of `liquidity` over twelve months, or two fiscal years.
          {{ doc("factor_liquidity") }}
      - name: liquidity_trend
        data_type: double
        description: >-
          `liquidity` less `liquidity_level`. {{ doc("factor_liquidity") }}
      - name: profitability
        data_type: double
        description: '{{ doc("factor_profitability") }}'
      - name: profitability_level
        data_type: double
        description: >-
          The mean of `profitability` over twelve months, or two fiscal years.
          {{ doc("factor_profitability") }}
      - name: profitability_trend
        data_type: double
        description: >-
          `profitability` less `profitability_level`. {{ doc("factor_profitability") }}
      - name: distance_to_default
        data_type: double
        description: Merton's distance to default over one year, in standard deviations.
      - name: distance_to_default_level
        data_type: double
        description: The mean of `distance_to_default` over twelve months, or two fiscal years.
      - name: distance_to_default_trend
        data_type: double
        description: >-
          `distance_to_default` less `distance_to_default_level`, its recent mean.
      - name: relative_size
        data_type: double
        description: >-
          The log of market value, or on the `accounts` basis of assets, over the country's median.
      - name: relative_size_level
        data_type: double
        description: The mean of `relative_size` over twelve months, or two fiscal years.
      - name: relative_size_trend
        data_type: double
        description: >-
          `relative_size` less `relative_size_level`, its recent mean.
      - name: solvency
        data_type: double
        description: Equity over the larger of assets and liabilities, on the `accounts` basis.
      - name: solvency_level
        data_type: double
        description: The mean of `solvency` over twelve months, or two fiscal years.
      - name: solvency_trend
        data_type: double
        description: >-
          `solvency` less `solvency_level`, its recent mean.
      - name: market_cover
        data_type: double
        description: The log of market value over liabilities.
      - name: market_cover_level
        data_type: double
        description: The mean of `market_cover` over twelve months, or two fiscal years.
      - name: market_cover_trend
        data_type: double
        description: >-
          `market_cover` less `market_cover_level`, its recent mean.
      - name: market_to_book
        data_type: double
        description: Market value plus liabilities, over assets.
      - name: idiosyncratic_volatility
        data_type: double
        description: The annualised deviation of a year's returns that the market does not explain.
      - name: index_return
        data_type: double
        description: The market's return over twelve months.
      - name: short_rate
        data_type: double
        description: The policy rate.
      - name: asset_value
        data_type: double
        description: The market value of assets in Merton's model.
      - name: asset_volatility
        data_type: double
        description: The annual volatility of the market value of assets in Merton's model.
      - name: missing_reason
        data_type: varchar
        description: >-
          Why there is no distance to default: `stale_price`, `short_price_history`,
          `no_market_cap`, `no_debt`, `no_short_rate` or `not_converged`.
      - name: pd
        data_type: double
        description: >-
          The chance of insolvency in the next twelve months, from this row's factors. The model is
          fitted on all years, so this is not what was known then. NULL for an insolvent firm, a row
          with a `missing_reason`, and a basis that has no model.
      - name: median_pd
        data_type: double
        description: >-
          The median of `pd` over the country's firms on this basis and month, as in Figure 9 of
          Chan-Lau and others (2017). `projected_pds` continues it.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
