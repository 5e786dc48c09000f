unit_tests:
  - name: a_scenario_with_a_hole_is_named_and_never_filled_with_zero
    model: stress_paths
    given:
      - {input: ref('run_scope'), rows: [{stress_start_year: 2020}]}
      - {input: ref('stress_credit_gap'), rows: []}
      - {input: ref('stress_equations'), rows: []}
      - {input: ref('stress_history'), rows: [{year: 2020, policy_rate: 0.25}]}
      - input: ref('stg_scenarios')
        format: csv
        rows: |
          scenario,horizon,period,periods_per_year,sector,variable,value
          whole,2,1,1,all,policy_rate,75
          skips_a_year,2,1,1,all,gdp_growth,1
          lacks_a_rate,2,1,1,all,policy_rate,1
          no_rate,1,1,1,all,gdp_growth,1
      - input: ref('stress_scenario_values')
        format: csv
        rows: |
          scenario,horizon,variable,value
          whole,1,gdp_growth,1
          whole,1,policy_rate,50
          whole,2,gdp_growth,1
          whole,2,policy_rate,75
          skips_a_year,2,gdp_growth,1
          lacks_a_rate,1,gdp_growth,1
          lacks_a_rate,2,gdp_growth,1
          lacks_a_rate,2,policy_rate,25
          no_rate,1,gdp_growth,1
    expect:
      format: csv
      rows: |
        scenario,horizon,policy_rate_change,is_policy_rate_held,problem
        whole,1,0.25,false,
        whole,2,0.5,false,
        skips_a_year,1,0,true,Supply its gdp_growth for horizon 1.
        skips_a_year,2,0,true,Supply its gdp_growth for horizon 1.
        lacks_a_rate,1,,false,Supply its policy_rate for horizon 1.
        lacks_a_rate,2,0,false,Supply its policy_rate for horizon 1.
        no_rate,1,0,true,
