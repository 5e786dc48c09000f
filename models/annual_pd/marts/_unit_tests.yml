unit_tests:
  - name: tied_pds_count_as_half_right_in_the_auc
    model: model_performance
    given:
      - {input: ref('run_origin'), rows: [{is_synthetic: true}]}
      - {input: ref('annual_pd_models'), rows: [{model: m}]}
      - input: ref('firm_pds')
        format: csv
        rows: |
          model,sample,pd,outcome,is_at_risk
          m,out_of_time,0.1,false,false
          m,out_of_time,0.5,false,true
          m,out_of_time,0.5,true,true
          m,out_of_time,0.9,true,true
          m,out_of_time,0.9,,true
    expect:
      rows: [{firm_years: 4, defaults: 2, auc: 0.875, recall: 1}]
