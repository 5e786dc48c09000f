models:
  - name: headlines
    description: >-
      A row per scenario, horizon and measure, with the figures to quote, each beside the baseline.
      For the one answer, keep the rows with `is_quoted_scenario` and `is_worst_year`. A figure that
      could not be worked out has no row.
    config: {tags: key_mart, meta: {grain: [scenario, horizon, measure]}}
    columns:
      - name: scenario
        data_type: varchar
        description: The scenario's name. When no scenario ran, today's figures are under `observed`.
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - name: fiscal_year
        data_type: integer
        description: The starting year plus the horizon.
      - name: measure
        data_type: varchar
        description: >-
          The figure's name, which is that of its column in `source_mart`, with four exceptions.
          `share_of_debt_at_risk` is `debt_at_risk` over the debt of all counted firms.
          `firms_with_thin_cover` is `expected_firms_at_risk` of the mart `debt_at_risk`.
          `lenders_below_requirement` counts the lenders with a shortfall. Under `observed`, PDs are
          summed from `firm_pds`, and `share_of_debt_with_thin_cover` is `share_of_debt_at_risk` of
          the mart `debt_at_risk`.
      - name: label
        data_type: varchar
        description: The figure's name in words.
      - name: value
        data_type: double
        description: The figure, in `unit`.
      - name: baseline_value
        data_type: double
        description: >-
          The measure's value in the baseline scenario. {{ doc("baseline_value") }}
      - name: unit
        data_type: varchar
        description: >-
          The unit of `value`: `fraction`, `firms`, `lenders`, or `amount`, which keeps the unit of
          the statements.
      - name: currency
        data_type: varchar
        description: For an amount, the setting `currency`.
      - name: amount_multiple
        data_type: double
        description: For an amount, what 1 stands for, such as 1000 for statements in thousands.
      - name: value_lower
        data_type: double
        description: >-
          The lower end of the interval of `value`. {{ doc("interval_end") }}
      - name: value_upper
        data_type: double
        description: >-
          The upper end of the interval of `value`. {{ doc("interval_end") }}
      - name: methods_lowest
        data_type: double
        description: >-
          The lowest figure of all the methods that take the same firms or loans and the same
          meaning of default, the quoted one included. NULL when no such method gives another.
      - name: methods_highest
        data_type: double
        description: >-
          The highest figure of all the methods that take the same firms or loans and the same
          meaning of default, the quoted one included. NULL when no such method gives another.
      - name: counted
        data_type: bigint
        description: >-
          How many of today's firms the figure covers. For a capital ratio or a shortfall, how many
          lenders. NULL for losses, which cover the whole book.
      - name: left_out
        data_type: bigint
        description: >-
          How many firms or lenders the figure leaves out, because they lack something that it needs
          or are already insolvent. They are not counted as safe.
      - name: source_mart
        data_type: varchar
        description: The mart that the figure comes from, which breaks it down.
      - name: topic
        data_type: varchar
        description: >-
          `firms`, `lenders` or `value_at_risk`. What a scenario costs lenders is
          `cumulative_impairment`, under `lenders`. The `provisions` of `value_at_risk` overlap with
          it, so never add the two.
      - name: is_quoted_scenario
        data_type: boolean
        description: The scenario to quote, which is the last by `scenario_rank`.
      - name: is_worst_year
        data_type: boolean
        description: >-
          The year to quote this measure for. It is the scenario's year with the highest mean PD, or
          without PDs the highest share of debt with thin cover. For the topic `lenders` it is the
          year with the largest shortfall, then the lowest capital ratio, then the highest losses.
      - name: scenario_rank
        data_type: bigint
        description: >-
          1 for the baseline, and then the other scenarios from the mildest to the worst, by their
          highest mean PD.
      - name: measure_rank
        data_type: integer
        description: The order in which to show the measures.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
