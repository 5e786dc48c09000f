unit_tests:
  - name: a_scenario_with_a_hole_is_named_and_never_filled_with_zero
    model: scenario_given_paths
    given:
      - {input: ref('run_scope'), rows: [{stress_start_year: 2020}]}
      - {input: ref('scenario_credit_path_gaps'), rows: []}
      - {input: ref('settings'), rows: [{seed: 1}]}
      - {input: ref('scenario_shocks'), rows: []}
      - {input: ref('scenario_equations'), rows: [{equation: sales, term: constant, estimate: 0}]}
      - {input: ref('scenario_history'), rows: [{year: 2020, policy_rate: 0.25}]}
      - input: ref('scenario_given_list')
        format: sql
        rows: |
          select *, cast(null as varchar) as problem from (values
            ('whole', 2, ['gdp_growth', 'policy_rate']), ('skips_a_year', 2, ['gdp_growth']),
            ('lacks_a_rate', 2, ['gdp_growth', 'policy_rate']), ('no_rate', 1, ['gdp_growth'])
          ) as listed (scenario, last_horizon, variables)
      - input: ref('scenario_given_values')
        format: csv
        rows: |
          scenario,horizon,sector,variable,value
          whole,1,all,gdp_growth,1
          whole,1,all,policy_rate,50
          whole,2,all,gdp_growth,1
          whole,2,all,policy_rate,75
          skips_a_year,2,all,gdp_growth,1
          lacks_a_rate,1,all,gdp_growth,1
          lacks_a_rate,2,all,gdp_growth,1
          lacks_a_rate,2,all,policy_rate,25
          no_rate,1,all,gdp_growth,1
    expect:
      format: csv
      rows: |
        scenario,horizon,policy_rate_change,is_policy_rate_held,problem
        whole,1,0.25,false,
        whole,2,0.5,false,
        skips_a_year,1,0,true,Supply its gdp_growth for horizon 1.
        skips_a_year,2,0,true,Supply its gdp_growth for horizon 1.
        lacks_a_rate,1,,false,"Supply its policy_rate for horizon 1, and that of 2020 in macro."
        lacks_a_rate,2,0,false,"Supply its policy_rate for horizon 1, and that of 2020 in macro."
        no_rate,1,0,true,

  - name: a_replay_repeats_growth_and_carries_levels_over_from_the_start
    model: stress_replayed_values
    given:
      - {input: ref('staging_gate'), rows: []}
      - {input: ref('run_scope'), rows: [{stress_start_year: 2020}]}
      - input: ref('settings')
        rows: [{as_json: '{"replays": {"crisis": {"from_year": 2009, "years": 1}}}'}]
      - input: ref('core_annual_macro')
        format: csv
        rows: |
          year,variable,value
          2009,gdp_growth,-3
          2008,policy_rate,5
          2009,policy_rate,3
          2020,policy_rate,4
          2008,stock_index,100
          2009,stock_index,50
          2020,stock_index,300
    expect:
      format: csv
      rows: |
        scenario,horizon,variable,value
        crisis,1,gdp_growth,-3
        crisis,1,policy_rate,2
        crisis,1,stock_index,150
