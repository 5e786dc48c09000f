models:
  - name: signal_performance
    description: >-
      A row per year, sector and indicator. How signals fared out of sample among indebted firms,
      and among those not in distress already.
    config: {meta: {grain: [year, sector, indicator]}}
    columns:
      - name: year
        data_type: integer
        description: The year of the outcome. Indicators are of `warning_horizon` years before.
      - name: sector
        data_type: varchar
        description: The sector, or `all`.
      - name: indicator
        data_type: varchar
        description: '{{ doc("indicator") }} {{ doc("warning_indicators") }}'
      - name: firms
        data_type: bigint
        description: The firms with a signal that was on or off, and a known outcome.
      - name: distressed
        data_type: bigint
        description: The firms that were in distress in the year of the outcome.
      - name: signalled
        data_type: bigint
        description: The firms whose signal was on.
      - name: caught
        data_type: bigint
        description: The firms whose signal was on and that were then in distress.
      - name: hit_rate
        data_type: double
        description: The share of firms whose signal, on or off, was right.
      - name: never_signal_hit_rate
        data_type: double
        description: The hit rate of never signalling, which a useful signal need not beat.
      - name: recall
        data_type: double
        description: The share of distressed firms that signalled.
      - name: false_alarm_rate
        data_type: double
        description: The share of firms not in distress that signalled.
      - name: precision
        data_type: double
        description: The share of signals that were followed by distress.
      - name: sound
        data_type: bigint
        description: The firms that were known not to be in distress in the year of the signal.
      - name: sound_signalled
        data_type: bigint
        description: The sound firms, meaning those not yet in distress, whose signal was on.
      - name: newly_distressed
        data_type: bigint
        description: >-
          The firms that were sound in the year of the signal and then fell into distress.
      - name: newly_caught
        data_type: bigint
        description: The newly distressed firms whose signal was on.
      - name: recall_of_new
        data_type: double
        description: The share of newly distressed firms that signalled.
      - name: false_alarm_rate_of_new
        data_type: double
        description: >-
          The share that signalled, among the firms that were sound and stayed out of distress.
      - name: precision_of_new
        data_type: double
        description: The share of sound firms' signals that were followed by distress.
      - name: mean_lead_years
        data_type: double
        description: >-
          For the newly distressed firms that signalled, the mean years from the start of their
          unbroken signal to distress. No signal is older than the first threshold, so it is too
          short in the first years.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
