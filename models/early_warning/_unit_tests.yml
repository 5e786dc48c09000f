unit_tests:
  - name: a_denominator_that_is_not_positive_is_the_worst_case
    model: warning_values
    given:
      - {input: ref('settings'), rows: [{trim_share: 0.01}]}
      - input: ref('warning_definitions')
        rows:
          - {indicator: debt, numerator: financial_debt, denominator: cash_flow, direction: 1}
          - {indicator: margin, numerator: net_profit, denominator: sales, direction: -1}
      - input: ref('warning_firm_years')
        format: csv
        rows: |
          firm_id,financial_debt,cash_flow,net_profit,sales
          sound,10,5,1,4
          burning,10,-5,-1,0
          holding,0,-5,1,0
          silent,10,,,4
    expect:
      format: csv
      rows: |
        firm_id,indicator,value,is_worst_case,is_in_sample
        sound,debt,2,false,true
        sound,margin,0.25,false,true
        burning,debt,1e15,true,true
        burning,margin,-1e15,true,true
        holding,debt,0,false,false

  - name: cover_is_profit_over_interest_and_unknown_is_not_safe
    model: cover_firm_years
    given:
      - {input: ref('settings'), rows: [{cover_threshold: 2}]}
      - {input: ref('stress_headline_firms'), rows: []}
      - {input: ref('stress_simulation'), rows: []}
      - input: ref('warning_firm_years')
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
