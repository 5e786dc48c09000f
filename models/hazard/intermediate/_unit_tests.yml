unit_tests:
  - name: statements_count_from_publication_and_each_ending_is_an_event_a_control_or_censored
    model: hazard_risk_set
    given:
      - {input: ref('settings'), rows: [{filing_lag_months: 6}]}
      - input: ref('core_label_windows')
        rows: [{definition: insolvency, first_year: 2000, last_year: 2016}]
      - input: ref('core_firm_years')
        format: csv
        rows: |
          firm_id,fiscal_year,filed_on,sector,industry_code,is_comparative
          survives,2010,,trade,,false
          survives,2014,,trade,,false
          files_early,2010,2010-11-01,trade,,false
          goes_quiet,2010,,trade,,false
          quiet_too_long,2010,,trade,,false
          files_then_fails,2010,,trade,,false
          files_then_fails,2011,,trade,,false
          merges,2010,,trade,,false
          exits_then_fails,2010,,trade,,false
          fails_twice,2009,,trade,,false
          fails_twice,2010,,trade,,false
          fails_twice,2011,,trade,,false
          bank,2010,,financial,,false
          holding,2010,,other,K6420,false
      - input: ref('stg_firm_events')
        format: csv
        rows: |
          firm_id,event_date,event
          goes_quiet,2013-06-01,insolvency
          quiet_too_long,2013-07-15,insolvency
          files_then_fails,2013-02-01,insolvency
          merges,2012-05-01,other_exit
          exits_then_fails,2012-05-01,other_exit
          exits_then_fails,2012-09-01,insolvency
          fails_twice,2011-03-01,insolvency
          fails_twice,2012-03-01,recovery
          fails_twice,2013-03-01,insolvency
    expect:
      format: csv
      rows: |
        firm_id,year,outcome
        survives,2012,false
        files_early,2011,false
        goes_quiet,2012,true
        quiet_too_long,2012,false
        files_then_fails,2012,false
        files_then_fails,2013,true
        exits_then_fails,2012,true
        fails_twice,2011,true
        fails_twice,2013,true
