unit_tests:
  - name: a_failed_firm_fails_once_in_the_year_after_its_last_filing
    model: us_listed_firm_events
    given:
      - input: ref('us_listed_filings')
        format: csv
        rows: |
          company_name,status_label,year
          failed_early,failed,2010
          failed_early,failed,2012
          failed_last,failed,2018
          left,alive,2015
          stayed,alive,2016
          stayed,alive,2018
    expect:
      format: csv
      rows: |
        firm_id,event_date,event
        failed_early,2013-06-30,insolvency
        failed_last,2019-06-30,insolvency
        left,2016-06-30,other_exit
