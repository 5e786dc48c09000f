models:
  - name: flag_performance
    description: >-
      A row per indicator, rule and share of firms flagged. How much later distress each way of
      flagging firms caught, beside flagging as many of the same firms by the champion's PD. Firms
      are flagged year by year, and the years are added up.
    config: {meta: {grain: [indicator, rule, flag_share]}}
    columns:
      - name: indicator
        data_type: varchar
        description: >-
          What firms are flagged by. It is a warning indicator or `joint`, among indebted firms, or
          `pd`, among the firms that are not in default.
      - name: rule
        data_type: varchar
        description: >-
          `threshold` flags the firms whose signal was on. `share` flags the riskiest `flag_share`
          of firms by the indicator, in all sectors together. `watchlist` flags them by PD.
      - name: flag_share
        data_type: double
        description: >-
          The share of firms flagged. Except under `threshold` it is the share asked for, which each year
          rounds up to whole firms.
      - name: sample
        data_type: varchar
        description: >-
          `out_of_time` is the years from `test_from_year`. Where they have no known distress,
          `held_out` is all years, with PDs from fits that did not see the firm's outcome.
      - name: first_year
        data_type: integer
        description: The first fiscal year in which firms were flagged.
      - name: last_year
        data_type: integer
        description: The last fiscal year in which firms were flagged.
      - name: firm_years
        data_type: bigint
        description: The firm-years with the indicator, a PD and a known outcome.
      - name: flagged
        data_type: bigint
        description: The number of firm-years that were flagged.
      - name: distressed
        data_type: bigint
        description: The firm-years whose firm was in distress `warning_horizon` years later.
      - name: newly_distressed
        data_type: bigint
        description: >-
          The firm-years followed by distress whose firm was known not to be in distress already.
      - name: precision
        data_type: double
        description: The share of flags that were followed by distress.
      - name: recall
        data_type: double
        description: >-
          The share of the distressed firms that were flagged. Firms that tie at the cut count in
          proportion.
      - name: recall_of_new
        data_type: double
        description: The share of the newly distressed firms that were flagged.
      - name: pd_recall
        data_type: double
        description: >-
          The share of the distressed firms that is caught by flagging equally many firms by PD.
      - name: pd_recall_of_new
        data_type: double
        description: >-
          The share of the newly distressed firms that is caught by flagging equally many firms by
          PD.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
