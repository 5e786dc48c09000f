unit_tests:
  - name: a_period_too_short_to_count_as_a_month_is_refused
    model: stg_filing_rows
    given:
      - {input: ref('settings'), rows: [{filing_lag_months: 6, statement_basis: individual}]}
      - input: ref('input_statements')
        format: csv
        rows: |
          firm_id,period_start,period_end
          a,2020-12-16,2020-12-31
          b,2020-12-15,2020-12-31
    expect:
      rows: [{firm_id: a, fault: impossible_date}, {firm_id: b, fault: null}]

  - name: half_years_that_each_stand_alone_are_six_months
    model: stg_periods
    given:
      - {input: ref('settings'), rows: [{interim_periods: null}]}
      - input: ref('stg_versions')
        format: csv
        rows: |
          version_id,firm_id,fiscal_year,period_end,sales,is_current,is_comparative
          1,a,2019,2019-12-31,1200,true,false
          2,a,2020,2020-06-30,550,true,false
          3,a,2020,2020-12-31,650,true,false
    expect:
      format: csv
      rows: |
        version_id,period_months
        1,12
        2,6
        3,6

  - name: one_firms_collapse_does_not_turn_year_to_date_figures_into_half_years
    model: stg_periods
    given:
      - {input: ref('settings'), rows: [{interim_periods: null}]}
      - input: ref('stg_versions')
        format: csv
        rows: |
          version_id,firm_id,fiscal_year,period_end,sales,is_current,is_comparative
          1,a,2019,2019-12-31,1200,true,false
          2,a,2020,2020-06-30,600,true,false
          3,a,2020,2020-12-31,1200,true,false
          4,b,2019,2019-12-31,1200,true,false
          5,b,2020,2020-06-30,600,true,false
          6,b,2020,2020-12-31,1300,true,false
          7,collapsed,2019,2019-12-31,1200,true,false
          8,collapsed,2020,2020-06-30,600,true,false
          9,collapsed,2020,2020-12-31,610,true,false
    expect:
      format: csv
      rows: |
        version_id,period_months
        1,12
        2,6
        3,12
        4,12
        5,6
        6,12
        7,12
        8,6
        9,12

  - name: a_missing_account_is_derived_or_stays_missing_and_is_never_zero
    model: stg_annual_filings
    given:
      - input: ref('stg_periods')
        format: csv
        rows: |
          version_id,firm_id,fiscal_year,is_last,period_months
          1,a,2020,true,12
          2,b,2020,true,12
          3,c,2020,true,12
      - input: ref('stg_versions')
        rows:
          - {version_id: 1, total_assets: 100, total_liabilities: 130, sales: 80,
             operating_profit: 5, other_operating_income: 2, net_profit: 3, taxes: 1}
          - {version_id: 2, sales: 80, operating_costs: 70}
          - {version_id: 3, sales: 80}
    expect:
      format: csv
      rows: |
        version_id,equity,operating_costs,operating_profit,pretax_profit
        1,-30,77,5,4
        2,,70,10,
        3,,,,

  - name: net_cash_is_equation_5_or_the_best_measure_that_is_reported
    model: stg_accounts
    given:
      - input: ref('settings')
        format: sql
        rows: >-
          select true as allow_partial_debt,
          ['full', 'quick_assets', 'trade', 'cash'] as net_cash_measures
      - {input: ref('stg_verdicts'), rows: [{row_id: 1, status: kept}]}
      - {input: ref('stg_sectors'), rows: [{version_id: 1}]}
      - input: ref('stg_annual_filings')
        rows:
          - {version_id: 1, firm_id: a, cash: 10, short_term_investments: 5, receivables: 30,
             employee_provisions: 4, payables: 20, other_current_liabilities: 6,
             short_term_debt: 10, long_term_debt: 20}
          - {version_id: 1, firm_id: b, current_assets: 50, inventory: 10, current_liabilities: 45,
             short_term_debt: 15}
          - {version_id: 1, firm_id: c, cash: 10, receivables: 30, payables: 48}
          - {version_id: 1, firm_id: d, cash: 7, receivables: 30}
          - {version_id: 1, firm_id: e, receivables: 30}
    expect:
      format: csv
      rows: |
        firm_id,net_cash,net_cash_measure,financial_debt,is_debt_partial
        a,15,full,30,false
        b,10,quick_assets,15,true
        c,-8,trade,,false
        d,7,cash,,false
        e,,,,false

  - name: periods_are_read_in_their_usual_spellings_and_never_guessed
    model: stg_macro_offers
    given:
      - {input: ref('settings'), rows: [{as_of: null}]}
      - {input: ref('downloaded_periods'), rows: []}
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
          11,,Q1 2020,,1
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
        11,2020,1,4
