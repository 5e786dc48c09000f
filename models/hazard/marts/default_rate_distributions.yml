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
          How the frailty, a yearly effect that all firms share, is treated. `random` is the
          forecast, in which the year's effect is unknown. `good_year`, `middle_year` and `bad_year`
          hold the effect at its 5th, 50th and 95th percentile. `ignored` keeps the PDs of `random`,
          and lets firms default independently.
      - {name: year, data_type: integer, description: '{{ doc("year_at_risk") }}'}
      - {name: definition, data_type: varchar, description: '{{ doc("definition") }}'}
      - name: defaults
        data_type: bigint
        description: >-
          A possible number of defaults in the portfolio. Numbers in the outermost millionth at
          either end of the distribution have no row.
      - name: default_rate
        data_type: double
        description: >-
          `defaults` over `firms`.
      - name: probability
        data_type: double
        description: >-
          The chance of exactly this row's number of defaults. Times `firms`, it is the density of
          the default rate.
      - name: mean_pd
        data_type: double
        description: The mean of the default rate's whole distribution.
      - name: rate_lower_90
        data_type: double
        description: The 5th percentile of the default rate.
      - name: rate_upper_90
        data_type: double
        description: The 95th percentile of the default rate, which is its 95% value at risk.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
