unit_tests:
  - name: cover_is_profit_over_interest_and_unknown_is_not_safe
    model: stress_interest_cover
    given:
      - {input: ref('settings'), rows: [{cover_threshold: 2}]}
      - {input: ref('stress_headline_firms'), rows: []}
      - {input: ref('stress_simulation'), rows: []}
      - input: ref('core_firm_years')
        format: csv
        rows: |
          firm_id,fiscal_year,financial_debt,operating_profit,financial_costs,liquid_assets,net_cash
          at_the_limit,2020,1,20,10,0,
          cash_rich,2020,2,10,10,50,0
          no_interest,2020,3,-5,0,0,
          unreported,2020,4,-5,,0,
          no_cash_figure,2020,5,19,10,,
          off_by_rounding,2020,6,0.3,0.15000000000000002,0,
    expect:
      format: csv
      rows: |
        financial_debt,thin_cover,thin_cover_with_cash
        1,0,0
        2,1,0
        3,0,0
        4,,
        5,1,
        6,0,0

  - name: variants_on_fewer_draws_are_scaled_to_the_scenarios_own_pd
    model: stress_variant_pds
    given:
      - input: ref('stress_variants')
        format: csv
        rows: |
          scenario,variant,horizon,sector,survivors,mean_pd
          fewer,scenario,1,trade,4,0.25
          fewer,benchmark,1,trade,4,0.125
          whole,benchmark,1,trade,4,0.125
      - input: ref('stress_summary')
        rows:
          - {scenario: fewer, horizon: 1, sector: trade, mean_pd: 0.375}
          - {scenario: whole, horizon: 1, sector: trade, mean_pd: 0.375}
      - {input: ref('stress_coverage'), rows: [{sector: trade, size_class: all, is_start: true}]}
    expect:
      format: csv
      rows: |
        scenario,variant,pd
        fewer,scenario,0.375
        fewer,benchmark,0.1875
        whole,scenario,0.375
        whole,benchmark,0.125
