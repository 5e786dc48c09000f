models:
  - name: stress_backtests
    description: >-
      A row per origin, horizon, forecast, indicator and percentile. What the stress test would have
      said from a past year, and what happened.
    columns:
      - name: origin
        data_type: integer
        description: The fiscal year that the forecast starts from.
      - name: horizon
        data_type: integer
        description: Years after the origin.
      - name: forecast
        data_type: varchar
        description: >-
          `configured` has this run's settings, `printed` the paper's rules, and `no_change` repeats
          the latest known value. `real_accounts` gives the PD model
          the accounts that firms went on to file.
      - name: indicator
        data_type: varchar
        description: A ratio, or `default_rate` for defaults over both years.
      - name: percentile
        data_type: integer
        description: The percentile of the ratio. NULL for the default rate.
      - name: predicted
        data_type: double
        description: The forecast.
      - name: observed
        data_type: double
        description: What happened.
      - name: error
        data_type: double
        description: The forecast less what happened.
      - name: firms
        data_type: bigint
        description: The firms compared. For a ratio, those that report it in both years.
      - {name: share_of_firms_covered, data_type: double, description: '{{ doc("share_of_firms_covered") }}'}
      - {name: share_of_debt_covered, data_type: double, description: '{{ doc("share_of_debt_covered") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
