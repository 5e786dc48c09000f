models:
  - name: scenario_paths
    description: >-
      A row per scenario and horizon, with the macro values that the simulation uses.
    config: {meta: {grain: [scenario, horizon]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - name: horizon
        data_type: integer
        description: Years after the starting year, from 1.
      - name: year
        data_type: integer
        description: The starting year plus the horizon.
      - name: gdp_growth
        data_type: double
        description: Real GDP growth, as a fraction.
      - name: policy_rate
        data_type: double
        description: The year's mean policy rate, as a fraction.
      - name: policy_rate_change
        data_type: double
        description: The policy rate less the starting year's.
      - name: credit_boom
        data_type: double
        description: The credit boom indicator.
      - {name: is_policy_rate_held, data_type: boolean, description: '{{ doc("is_policy_rate_held") }}'}
      - {name: is_credit_boom_held, data_type: boolean, description: '{{ doc("is_credit_boom_held") }}'}
      - name: credit_spread_change
        data_type: double
        description: The credit spread less the starting year's.
      - name: exchange_rate_change
        data_type: double
        description: The rise in the price of foreign currency since the starting year.
      - name: stock_return
        data_type: double
        description: The year's change in the stock index.
      - name: macro_covariate
        data_type: double
        description: The value of the variable that the `macro_covariate` setting names.
      - {name: is_static, data_type: boolean, description: '{{ doc("is_static") }}'}
      - {name: is_stock_index_held, data_type: boolean, description: '{{ doc("is_stock_index_held") }}'}
      - name: inflation
        data_type: double
        description: Inflation as a fraction, where the scenario gives it. Only the draws read it.
      - name: is_extrapolation
        data_type: boolean
        description: >-
          GDP growth, or the stock return, is lower than in any year that the slopes were estimated
          on.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
