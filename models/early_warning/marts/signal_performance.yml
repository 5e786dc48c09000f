models:
  - name: signal_performance
    description: >-
      A row per year, sector and indicator. How signals fared out of sample among indebted firms.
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
        description: Those in distress.
      - name: signalled
        data_type: bigint
        description: Those whose signal was on.
      - name: caught
        data_type: bigint
        description: Those that were both.
      - name: hit_rate
        data_type: double
        description: The share of firms whose signal was right.
      - name: never_signal_hit_rate
        data_type: double
        description: The hit rate of never signalling, which a useful signal need not beat.
      - name: recall
        data_type: double
        description: The share of distressed firms that signalled.
      - name: false_alarm_rate
        data_type: double
        description: The share of other firms that signalled.
      - name: precision
        data_type: double
        description: The share of signals that were followed by distress.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
