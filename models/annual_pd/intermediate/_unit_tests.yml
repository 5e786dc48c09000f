unit_tests:
  - name: the_papers_split_is_75_10_15_within_each_outcome
    model: annual_pd_split
    given:
      - {input: ref('settings'), rows: [{split: row, seed: 1}]}
      - {input: ref('run_scope'), rows: [{test_from_year: 2020}]}
      - input: ref('annual_pd_outcomes')
        format: sql
        rows: |
          select 'a' as firm_id, cast(year as integer) as fiscal_year, year % 2 = 0 as outcome,
            false as is_in_default
          from range(1980, 2030) as years (year)
    expect:
      format: csv
      rows: |
        part
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        training
        evaluation
        evaluation
        evaluation
        evaluation
        test
        test
        test
        test
        test
        test

  - name: a_row_without_an_outcome_counts_in_no_segment
    model: annual_pd_segments
    given:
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
      rows:
        - {dimension: all, firm_years: 4, defaults: 2, flagged: 3, caught: 2}
        - {dimension: year, firm_years: 4, defaults: 2, flagged: 3, caught: 2}
        - {dimension: sector, firm_years: 4, defaults: 2, flagged: 3, caught: 2}
        - {dimension: grade, firm_years: 4, defaults: 2, flagged: 3, caught: 2}
