models:
  - name: default_rate_distributions
    description: >-
      A row per size of portfolio, treatment of frailty and number of defaults. The distribution of
      next year's default rate under `hazard_frailty`, as in Figures 4 and 5(a) of Christoffersen,
      Matin and Mølgaard (2018). No scenario moves it.
    config: {meta: {grain: [firms, frailty, defaults]}}
    columns:
      - name: firms
        data_type: bigint
        description: >-
          The size of the portfolio: all current firms, or a random 500, 1,000 and so on up to
          32,000 of them.
      - name: is_total
        data_type: boolean
        description: Whether the portfolio holds all current firms.
      - name: frailty
        data_type: varchar
        description: >-
          `random` is the forecast, in which the year's effect is unknown. `good_year`,
          `middle_year` and `bad_year` hold the effect at its 5th, 50th and 95th percentile.
          `ignored` keeps the PDs of `random`, and lets firms default independently.
      - {name: year, data_type: integer, description: '{{ doc("year_at_risk") }}'}
      - {name: definition, data_type: varchar, description: '{{ doc("definition") }}'}
      - name: defaults
        data_type: bigint
        description: >-
          A number of defaults. Those in the outermost millionth at either end have no row.
      - name: default_rate
        data_type: double
        description: That number over `firms`.
      - name: probability
        data_type: double
        description: The chance of exactly that number. Times `firms`, it is the rate's density.
      - name: mean_pd
        data_type: double
        description: The mean of the whole distribution.
      - name: rate_lower_90
        data_type: double
        description: Its 5th percentile.
      - name: rate_upper_90
        data_type: double
        description: Its 95th, which is the 95% VaR.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
