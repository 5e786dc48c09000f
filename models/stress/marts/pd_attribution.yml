models:
  - name: pd_attribution
    description: >-
      A row per scenario, source of PDs, horizon, country, sector and component. A scenario's PD
      split into the benchmark, each variable and the cross-effect, which add up to it.
    config: {meta: {grain: [scenario, pd_source, horizon, country, sector, component]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: pd_source, data_type: varchar, description: '{{ doc("pd_source") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - {name: country, data_type: varchar, description: '{{ doc("country") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector_or_all") }}'}
      - name: component
        data_type: varchar
        description: >-
          `benchmark` has every variable at its start. A variable's row is the change when it alone
          follows the scenario, and `cross_effect` is the rest.
      - name: contribution
        data_type: double
        description: The part of `scenario_pd` that comes from this row's component.
      - name: benchmark_pd
        data_type: double
        description: The PD when every variable of the scenario stays at its starting value.
      - name: scenario_pd
        data_type: double
        description: >-
          The PD under the scenario: the mean over firms for the source `balance_sheet`, and the
          median for the other sources.
      - {name: share_of_firms_covered, data_type: double, description: '{{ doc("share_of_firms_covered") }}'}
      - {name: share_of_debt_covered, data_type: double, description: '{{ doc("share_of_debt_covered") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
