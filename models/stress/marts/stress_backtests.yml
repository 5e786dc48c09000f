models:
  - name: stress_backtests
    description: >-
      A row per origin, horizon, forecast, indicator and percentile. What the stress test would have
      said from a past year, and what happened.
    config: {meta: {grain: [origin, horizon, forecast, indicator, percentile]}}
    columns:
      - name: origin
        data_type: integer
        description: The fiscal year that the forecast starts from.
      - name: horizon
        data_type: integer
        description: Years after `origin`, the year that the forecast starts from.
      - name: forecast
        data_type: varchar
        description: >-
          `configured` is this run's headline projection, with the champion's kind of PD model.
          `printed` has the rules of Cuesta-Mora and Gómez (2025). `no_change` repeats the origin's
          value for the firms that
          went on to file, or the latest known default rate. `real_accounts` gives the PD model the
          accounts that firms went on to file.
      - name: indicator
        data_type: varchar
        description: >-
          A ratio, `share_of_debt_with_thin_cover`, or `default_rate` for defaults over both years.
          `share_of_firms_with_low_cover` counts the firms whose operating profit is below their
          financial costs, as in Figure B1(e) of Cuesta-Mora and Gómez (2025).
          `interval_coverage_of_` followed by a ratio's name is the share of firms inside their own
          80% interval. {{ doc("roa_and_debt_to_assets") }}
      - name: percentile
        data_type: integer
        description: The percentile of a ratio. NULL for the other indicators.
      - name: predicted
        data_type: double
        description: The forecast value of the indicator.
      - name: observed
        data_type: double
        description: The value that the indicator turned out to have.
      - name: error
        data_type: double
        description: The forecast less what happened.
      - name: firms
        data_type: bigint
        description: The firms compared. For a ratio, those that report it in both years.
      - {name: share_of_firms_covered, data_type: double, description: '{{ doc("share_of_firms_covered") }}'}
      - {name: share_of_debt_covered, data_type: double, description: '{{ doc("share_of_debt_covered") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
