models:
  - name: distress_summary
    description: >-
      A row per year. The firms that meet each criterion of distress, like Tables 5 and 3 of
      Meneses-González and others (2019). A count is NULL when its criterion is not observed.
    config: {meta: {grain: [year]}}
    columns:
      - name: year
        data_type: integer
        description: The year in which distress is observed.
      - name: firms
        data_type: bigint
        description: The firms for which it is known whether they are in distress.
      - name: insolvent
        data_type: bigint
        description: The firms in insolvency proceedings.
      - name: with_capital_loss
        data_type: bigint
        description: The firms with equity under half of paid-in capital.
      - name: with_weak_rating
        data_type: bigint
        description: The firms with a loan that has one of `distress_ratings`.
      - name: past_due
        data_type: bigint
        description: The firms more than 30 days past due.
      - name: distressed
        data_type: bigint
        description: The firms that meet any of `distress_criteria`.
      - name: share_distressed
        data_type: double
        description: The share in distress, among the firms whose status is known.
      - name: indebted_firms
        data_type: bigint
        description: >-
          The firms whose accounts of this fiscal year show financial debt. NULL in a year with
          none.
      - name: indebted_firms_without_outliers
        data_type: bigint
        description: >-
          The firms with financial debt that are not trimmed as outliers on any indicator.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
