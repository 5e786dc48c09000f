unit_tests:
  - name: a_firm_is_judged_on_the_chosen_criteria_that_are_observed
    model: firm_distress
    given:
      - {input: ref('run_origin'), rows: [{is_synthetic: true}]}
      - {input: ref('core_insolvency_spells'), rows: [{firm_id: insolvent, first_year: 2020}]}
      - input: ref('settings')
        format: sql
        rows: >-
          select 0 as warning_horizon,
          ['insolvency', 'capital_loss', 'past_due'] as distress_criteria
      - input: ref('core_label_windows')
        rows:
          - {definition: insolvency, first_year: 2020, last_year: 2020}
          - {definition: past_due_30, first_year: 2020, last_year: 2020}
      - input: ref('stg_loan_years')
        format: csv
        rows: |
          firm_id,year,most_days_past_due,has_weak_rating
          at_the_limits,2020,30,false
          late,2020,31,false
          rated,2020,0,true
      - input: ref('warning_firm_years')
        format: csv
        rows: |
          firm_id,fiscal_year,equity,paid_in_capital
          at_the_limits,2020,50,100
          eroded,2020,49,100
          insolvent,2020,,
          late,2020,,
          rated,2020,,
          unobserved,2021,-5,
    expect:
      format: csv
      rows: |
        firm_id,is_insolvent,has_capital_loss,has_weak_rating,is_past_due,is_distressed
        at_the_limits,false,false,false,false,false
        eroded,false,true,,,true
        insolvent,true,,,,true
        late,false,,false,true,true
        rated,false,,true,false,false
        unobserved,,,,,

  - name: classes_follow_what_earnings_can_pay
    model: financing_classes
    given:
      - {input: ref('run_origin'), rows: [{is_synthetic: true}]}
      - input: ref('warning_firm_years')
        format: csv
        rows: |
          firm_id,financial_debt,operating_profit,depreciation,financial_costs,short_term_debt
          a,100,20,10,10,20
          b,100,10,,10,20
          c,100,5,4,10,0
          debt_free,0,-5,0,0,0
          maturity_unknown,100,5,0,10,
    expect:
      format: csv
      rows: |
        firm_id,financing_class,is_depreciation_missing
        a,hedge,false
        b,speculative,true
        c,ponzi,false
