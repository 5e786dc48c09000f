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
