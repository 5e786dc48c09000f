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
