models:
  - name: watchlist
    description: >-
      A row per firm of the starting year, by falling PD. `is_flagged` marks those to review. A firm
      with no PD or with an `unjudged_reason` is not shown to be safe, wherever it stands.
    config: {tags: key_mart, meta: {grain: [firm_id]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: fiscal_year, data_type: integer, description: '{{ doc("fiscal_year") }}'}
      - {name: name, data_type: varchar, description: '{{ doc("name") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: financial_debt, data_type: double, description: '{{ doc("financial_debt") }}'}
      - {name: interest_cover, data_type: double, description: '{{ doc("interest_cover") }}'}
      - {name: financing_class, data_type: varchar, description: '{{ doc("financing_class") }}'}
      - {name: is_distressed, data_type: boolean, description: '{{ doc("is_distressed") }}'}
      - name: is_insolvent
        data_type: boolean
        description: The firm is in insolvency proceedings, so it has no PD.
      - name: signals_on
        data_type: integer
        description: How many single signals are on.
      - name: signals
        data_type: varchar
        description: >-
          Those signals, each with the years it has been on. {{ doc("warning_indicators") }}
      - name: has_joint_signal
        data_type: boolean
        description: The joint signal is on.
      - name: joint_years_on
        data_type: bigint
        description: The years in a row that it has been on.
      - name: longest_years_on
        data_type: bigint
        description: The years that the longest-running signal has been on.
      - {name: pd, data_type: double, description: '{{ doc("pd") }}'}
      - name: stressed_pd
        data_type: double
        description: The firm's highest PD in any simulated year of any scenario.
      - name: stressed_scenario
        data_type: varchar
        description: The scenario of that PD.
      - name: stressed_horizon
        data_type: integer
        description: The horizon of that PD.
      - {name: grade, data_type: varchar, description: '{{ doc("grade") }}'}
      - {name: pd_model, data_type: varchar, description: '{{ doc("pd_model") }}'}
      - name: top_drivers
        data_type: varchar
        description: >-
          The three features that raise its PD most, by their labels. `pd_drivers` has them all,
          with their formulas.
      - name: is_in_default
        data_type: boolean
        description: >-
          The firm is insolvent, or was in default in the year as `default_definition` has it.
      - name: is_flagged
        data_type: boolean
        description: >-
          Of the firms that are not in default, it is among the `flag_share` with the highest PD.
          These are the ones to review.
      - {name: status, data_type: varchar, description: '{{ doc("watch_status") }}'}
      - {name: reason, data_type: varchar, description: '{{ doc("watch_reason") }}'}
      - {name: previous_pd, data_type: double, description: '{{ doc("previous_pd") }}'}
      - name: unjudged_reason
        data_type: varchar
        description: >-
          Why the firm cannot be judged in full, such as `no financial_costs`: it lacks a main figure
          that other firms report, or has one that is impossible. A firm with no debt need not
          report interest. Any PD of such a firm rests on the figures that it has, so a low one does
          not show that it is safe. It is NULL for a firm that can be judged.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
