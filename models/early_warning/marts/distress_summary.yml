models:
  - name: distress_summary
    description: >-
      A row per year. The firms that meet each criterion of distress, like Tables 5 and 3 of
      Meneses-González and others (2019). A count is NULL when its criterion is not observed.
    config: {meta: {grain: [year]}}
    columns:
      - name: year
        data_type: integer
        description: The year.
      - name: firms
        data_type: bigint
        description: The firms whose status is known.
      - name: insolvent
        data_type: bigint
        description: Those in insolvency proceedings.
      - name: with_capital_loss
        data_type: bigint
        description: Those with equity under half of paid-in capital.
      - name: with_weak_rating
        data_type: bigint
        description: Those with a weakly rated loan.
      - name: past_due
        data_type: bigint
        description: Those more than 30 days past due.
      - name: distressed
        data_type: bigint
        description: Those that meet any of `distress_criteria`.
      - name: share_distressed
        data_type: double
        description: Their share of the firms.
      - name: indebted_firms
        data_type: bigint
        description: >-
          The firms whose accounts of this fiscal year show financial debt. NULL in a year with
          none.
      - name: indebted_firms_without_outliers
        data_type: bigint
        description: Those that are not trimmed on any indicator.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
