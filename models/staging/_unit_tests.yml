unit_tests:
  - name: a_faulty_filing_is_quarantined_with_its_reason
    model: stg_filings
    given:
      - input: ref('settings')
        rows: [{balance_tolerance: 0.01}]
      - input: ref('input_statements')
        format: csv
        rows: |
          source_row,firm_id,fiscal_year,period_end,total_assets,total_liabilities,equity
          2,,2020,,100,60,40
          3,a,,,100,60,40
          4,b,20,,100,60,40
          5,c,2020,,,60,40
          6,d,2020,,0,60,-60
          7,e,2020,,100,,40
          8,f,2020,,100,-1,101
          9,g,2020,,100,60,42
          10,within_tolerance,2020,,100,60,41
          11,negative_equity,,2020-06-30,100,160,
    expect:
      format: csv
      rows: |
        source_row,fiscal_year,status,reason
        2,2020,quarantined,missing_firm_id
        3,,quarantined,missing_year
        4,20,quarantined,impossible_year
        5,2020,quarantined,missing_total_assets
        6,2020,quarantined,total_assets_not_positive
        7,2020,quarantined,missing_total_liabilities
        8,2020,quarantined,negative_total_liabilities
        9,2020,quarantined,unbalanced
        10,2020,kept,
        11,2020,kept,

  - name: the_latest_filing_wins_and_rivals_of_one_date_are_both_refused
    model: stg_filings
    given:
      - input: ref('settings')
        rows: [{balance_tolerance: 0.01}]
      - input: ref('input_statements')
        format: csv
        rows: |
          source_row,firm_id,period_end,filed_on,total_assets,total_liabilities
          2,restated,2020-12-31,2021-09-01,110,60
          3,restated,2020-12-31,2021-03-01,100,60
          4,copied,2020-12-31,,100,60
          5,copied,2020-12-31,,100,60
          6,rivals,2020-12-31,,100,60
          7,rivals,2020-12-31,,120,60
          8,two_cut_offs,2020-06-30,2021-09-01,100,60
          9,two_cut_offs,2020-12-31,2021-03-01,100,60
    expect:
      format: csv
      rows: |
        source_row,status,reason
        2,kept,
        3,superseded,
        4,kept,
        5,superseded,
        6,quarantined,conflicting_duplicate
        7,quarantined,conflicting_duplicate
        8,superseded,
        9,kept,

  - name: periods_are_read_in_their_usual_spellings_and_never_guessed
    model: stg_macro
    given:
      - input: ref('input_macro')
        format: csv
        rows: |
          source_row,year,quarter,month,value
          2,2019,,,1
          3,,2019 Q2,,1
          4,,2019-q3,,1
          5,2019,4,,1
          6,,2019-09-30,,1
          7,,,2019-02,1
          8,2019,,11,1
          9,2019,5,,1
          10,2019,,March,1
    expect:
      format: csv
      rows: |
        source_row,year,period,periods_per_year
        2,2019,1,1
        3,2019,2,4
        4,2019,3,4
        5,2019,4,4
        6,2019,3,4
        7,2019,2,12
        8,2019,11,12
        9,2019,,4
        10,2019,,12
