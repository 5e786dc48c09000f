unit_tests:
  - name: a_few_early_filers_do_not_move_the_starting_year
    model: run_scope
    given:
      - {input: ref('pd_frozen'), rows: []}
      - {input: ref('core_gate'), rows: []}
      - {input: ref('core_default_labels'), rows: []}
      - {input: ref('core_annual_macro'), rows: []}
      - {input: ref('settings'), rows: [{stress_start_year: null}]}
      - input: ref('core_firm_years')
        format: sql
        rows: >-
          select 'firm' as firm_id, false as is_comparative, map {'x': 1} as extras,
          unnest([2022, 2022, 2022, 2023, 2023, 2024]) as fiscal_year
    expect:
      rows: [{stress_start_year: 2023, default_definition: insolvency}]

  - name: a_lag_is_the_previous_fiscal_year_and_a_ratio_needs_a_positive_denominator
    model: core_firm_years
    given:
      - {input: ref('staging_gate'), rows: []}
      - {input: ref('core_insolvency_spells'), rows: []}
      - input: ref('stg_accounts')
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
      - input: ref('stg_accounts')
        rows: [{firm_id: a, fiscal_year: 2018}, {firm_id: a, fiscal_year: 2020},
               {firm_id: b, fiscal_year: 2020}]
      - input: ref('stg_loan_years')
        format: csv
        rows: |
          firm_id,year,most_days_past_due
          a,2018,120
          a,2019,29
          a,2020,30
          a,2020,0
          a,2021,90
          b,2020,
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
      - {input: ref('stg_loan_years'), rows: []}
      - input: ref('core_label_windows')
        rows: [{definition: insolvency, first_year: 2000, last_year: 2021}]
      - input: ref('core_insolvency_spells')
        rows: [{firm_id: a, first_year: 2019, recovery_year: 2020}, {firm_id: b, first_year: 2015}]
      - input: ref('stg_accounts')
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
      - {input: ref('supersociedades_label_window'), rows: []}
      - input: ref('stg_loan_years')
        format: csv
        rows: |
          year,first_month,last_month
          2018,12,12
          2019,3,12
          2020,3,12
          2021,3,3
    expect:
      rows:
        - {definition: past_due_30, first_year: 2019, last_year: 2020}
        - {definition: past_due_90, first_year: 2019, last_year: 2020}
        - {definition: non_performing, first_year: 2019, last_year: 2020}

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

  - name: a_loan_that_is_reported_twice_counts_once_with_its_worst_arrears
    model: core_loans
    given:
      - {input: ref('stg_lender_names'), rows: []}
      - {input: ref('staging_gate'), rows: []}
      - {input: ref('settings'), rows: [{seed: 1}]}
      - input: ref('input_loans')
        format: csv
        rows: |
          firm_id,lender_id,loan_id,as_of,days_past_due,exposure
          a,x,1,2020-01-15,95,8
          a,x,1,2020-01-31,0,6
          a,x,1,2020-01-31,0,6
          a,x,1,2020-02-10,5,7
          a,y,1,2020-01-31,0,4
          b,x,,2020-01-15,0,9
          b,x,,2020-01-31,0,2
          b,x,,2020-01-31,0,2
          b,x,,2020-01-31,0,3
          b,x,,2020-02-10,0,3
    expect:
      format: csv
      rows: |
        firm_id,lender_id,days_past_due,exposure
        a,x,95,6
        a,x,5,7
        a,y,0,4
        b,x,0,0
        b,x,0,2
        b,x,0,3
        b,x,0,3
