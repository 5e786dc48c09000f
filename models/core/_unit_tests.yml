unit_tests:
  - name: net_cash_is_equation_5_or_the_best_measure_that_is_reported
    model: core_accounts
    given:
      - {input: ref('staging_gate'), rows: []}
      - input: ref('settings')
        format: sql
        rows: >-
          select true as allow_partial_debt,
          ['full', 'quick_assets', 'trade', 'cash'] as net_cash_measures
      - input: ref('stg_statements')
        rows:
          - {firm_id: a, cash: 10, short_term_investments: 5, receivables: 30,
             employee_provisions: 4, payables: 20, other_current_liabilities: 6}
          - {firm_id: b, current_assets: 50, inventory: 10, current_liabilities: 45,
             short_term_debt: 15}
          - {firm_id: c, cash: 10, receivables: 30, payables: 48}
          - {firm_id: d, cash: 7, receivables: 30}
          - {firm_id: e, receivables: 30}
    expect:
      format: csv
      rows: |
        firm_id,net_cash,net_cash_measure
        a,15,full
        b,10,quick_assets
        c,-8,trade
        d,7,cash
        e,,

  - name: a_missing_account_is_derived_or_stays_missing_and_is_never_zero
    model: core_accounts
    given:
      - {input: ref('staging_gate'), rows: []}
      - input: ref('settings')
        format: sql
        rows: select true as allow_partial_debt, ['full'] as net_cash_measures
      - input: ref('stg_statements')
        rows:
          - {firm_id: a, total_assets: 100, total_liabilities: 130, sales: 80, operating_profit: 5,
             other_operating_income: 2, net_profit: 3, taxes: 1, short_term_debt: 10,
             long_term_debt: 20}
          - {firm_id: b, sales: 80, operating_costs: 70, long_term_debt: 20}
          - {firm_id: c, sales: 80}
    expect:
      format: csv
      rows: |
        firm_id,equity,operating_costs,operating_profit,pretax_profit,financial_debt,is_debt_partial
        a,-30,77,5,4,30,false
        b,,70,10,,20,true
        c,,,,,,false

  - name: a_lag_is_the_previous_fiscal_year_and_a_ratio_needs_a_positive_denominator
    model: core_firm_years
    given:
      - {input: ref('core_insolvency_spells'), rows: []}
      - input: ref('core_accounts')
        format: csv
        rows: |
          firm_id,fiscal_year,total_assets,equity,net_profit,operating_profit,financial_costs
          a,2018,50,20,5,8,2
          a,2019,100,-20,-25,0,0
          a,2021,200,0,50,8,
    expect:
      format: csv
      rows: |
        fiscal_year,roa,profit_to_lagged_assets,roe,interest_cover
        2018,0.1,,0.25,4
        2019,-0.25,-0.5,,
        2021,0.25,,,

  - name: an_outcome_is_unknown_outside_the_window_or_without_a_loan
    model: core_default_labels
    given:
      - {input: ref('core_insolvency_spells'), rows: []}
      - input: ref('core_label_windows')
        rows:
          - {definition: past_due_30, first_year: 2019, last_year: 2021}
          - {definition: past_due_90, first_year: 2019, last_year: 2021}
      - input: ref('core_accounts')
        rows: [{firm_id: a, fiscal_year: 2018}, {firm_id: a, fiscal_year: 2020},
               {firm_id: b, fiscal_year: 2020}]
      - input: ref('input_loans')
        format: csv
        rows: |
          firm_id,as_of,days_past_due
          a,2018-12-31,120
          a,2019-03-31,29
          a,2020-03-31,30
          a,2020-12-31,0
          a,2021-03-31,90
          b,2020-03-31,
    expect:
      format: csv
      rows: |
        firm_id,year,definition,is_default
        a,2018,past_due_30,
        a,2019,past_due_30,false
        a,2020,past_due_30,true
        a,2021,past_due_30,true
        b,2020,past_due_30,
        b,2021,past_due_30,
        a,2018,past_due_90,
        a,2019,past_due_90,false
        a,2020,past_due_90,false
        a,2021,past_due_90,true
        b,2020,past_due_90,
        b,2021,past_due_90,

  - name: insolvency_lasts_through_the_year_of_recovery
    model: core_default_labels
    given:
      - {input: ref('input_loans'), rows: []}
      - input: ref('core_label_windows')
        rows: [{definition: insolvency, first_year: 2000, last_year: 2021}]
      - input: ref('core_insolvency_spells')
        rows: [{firm_id: a, first_year: 2019, recovery_year: 2020}, {firm_id: b, first_year: 2015}]
      - input: ref('core_accounts')
        rows: [{firm_id: a, fiscal_year: 2018}, {firm_id: a, fiscal_year: 2020},
               {firm_id: b, fiscal_year: 2021}]
    expect:
      format: csv
      rows: |
        firm_id,year,is_default
        a,2018,false
        a,2019,true
        a,2020,true
        a,2021,false
        b,2021,true
        b,2022,

  - name: a_year_that_the_registry_covers_in_part_is_outside_the_window
    model: core_label_windows
    given:
      - {input: ref('staging_gate'), rows: []}
      - {input: ref('stg_firm_events'), rows: []}
      - {input: ref('settings'), rows: [{labels_from_year: null, labels_to_year: null}]}
      - input: ref('input_loans')
        format: csv
        rows: |
          as_of,days_past_due
          2018-12-31,0
          2019-03-31,0
          2019-12-31,0
          2020-03-31,0
          2020-12-31,0
          2021-03-31,0
    expect:
      rows:
        - {definition: past_due_30, first_year: 2019, last_year: 2020}
        - {definition: past_due_90, first_year: 2019, last_year: 2020}

  - name: annual_growth_compares_mean_levels_and_needs_whole_years
    model: core_annual_macro
    given:
      - {input: ref('staging_gate'), rows: []}
      - {input: ref('settings'), rows: [{growth_basis: annualised}]}
      # 1500% at an annual rate doubles the level in a quarter, so 2019's levels are 1, 1, 1, 2.
      - input: ref('stg_macro')
        format: csv
        rows: |
          variable,year,period,periods_per_year,value
          gdp_growth,2018,1,4,0
          gdp_growth,2018,2,4,0
          gdp_growth,2018,3,4,0
          gdp_growth,2018,4,4,0
          gdp_growth,2019,1,4,0
          gdp_growth,2019,2,4,0
          gdp_growth,2019,3,4,0
          gdp_growth,2019,4,4,1500
          policy_rate,2019,1,4,1
          policy_rate,2019,2,4,2
          policy_rate,2019,3,4,3
          policy_rate,2019,4,4,4
          policy_rate,2020,1,4,9
    expect:
      rows:
        - {variable: gdp_growth, year: 2019, value: 25}
        - {variable: policy_rate, year: 2019, value: 2.5}
