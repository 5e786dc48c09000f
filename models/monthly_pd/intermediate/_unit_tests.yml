unit_tests:
  - name: the_mark_follows_default_cure_and_a_second_default_month_by_month
    description: >-
      Exactly 90 days in month 5 is no default. One of two lenders reports 91 days in months 15 and
      16, so the mark lasts to month 27 and is foreseen from month 3. Month 45 is a second default.
    model: monthly_pd_marks
    given:
      - {input: ref('stg_firm_events'), rows: []}
      - input: ref('core_loans')
        format: sql
        rows: |
          select 'a' as firm_id, last_day(date '2000-01-01' + to_months(step)) as month,
            case when lender = 0 then 0 when step = 5 then 90 when step in (15, 16, 45) then 91
              else 0 end as days_past_due,
            lender as lender_id, 10 as exposure
          from range(60) as steps (step), range(2) as lenders (lender)
    expect:
      format: sql
      rows: |
        select 'a' as firm_id, 24000 + step as period, step in (15, 16, 45) as has_event,
          step between 15 and 27 or step between 45 and 56 as is_in_default,
          step >= 11 as has_a_year_behind, false as is_insolvent,
          case when step < 48 then step between 3 and 15 or step between 33 and 44 end as outcome,
          case when step = 5 then 90 when step in (15, 16, 45) then 91 else 0 end as days_past_due,
          20 as exposure, 2 as lenders
        from range(60) as steps (step)

  - name: a_lender_counts_once_and_only_in_the_months_that_it_reports
    model: monthly_pd_marks
    given:
      - {input: ref('stg_firm_events'), rows: []}
      - input: ref('core_loans')
        format: csv
        rows: |
          firm_id,lender_id,month,exposure
          a,x,2000-01-31,1
          a,x,2000-12-31,1
          a,x,2000-12-31,2
          a,y,2000-12-31,4
          a,y,2001-01-31,4
          b,z,2000-12-31,8
    expect:
      format: csv
      rows: |
        firm_id,period,exposure,lenders
        a,24000,1,1
        a,24011,7,2
        a,24012,4,1
        b,24011,8,1

  - name: a_missing_month_leaves_the_year_before_it_unknown_and_insolvency_is_a_default
    model: monthly_pd_marks
    given:
      - input: ref('stg_firm_events')
        rows: [{firm_id: a, event_date: 2003-01-10, event: insolvency}]
      - input: ref('core_loans')
        format: sql
        rows: |
          select 'a' as firm_id, last_day(date '2000-01-01' + to_months(step)) as month,
            0 as days_past_due, 'b' as lender_id, 10 as exposure
          from range(40) as steps (step) where step != 14
    expect:
      format: sql
      rows: |
        select 'a' as firm_id, 24000 + step as period, step >= 36 as has_event,
          step >= 36 as is_insolvent,
          step >= 36 as is_in_default, step between 11 and 13 or step >= 26 as has_a_year_behind,
          case when step < 2 or step between 15 and 27 then step >= 24 end as outcome,
          0 as days_past_due, 10 as exposure, 1 as lenders
        from range(40) as steps (step) where step != 14

  - name: proceedings_are_open_from_their_latest_opening_until_the_month_of_recovery
    description: Those of March open, close and open again. No arrears are known in any month.
    model: monthly_pd_marks
    given:
      - input: ref('stg_firm_events')
        format: csv
        rows: |
          firm_id,event_date,event
          a,2000-03-01,insolvency
          a,2000-03-10,recovery
          a,2000-03-20,insolvency
          a,2000-05-10,recovery
          a,2000-07-10,insolvency
      - input: ref('core_loans')
        format: sql
        rows: |
          select 'a' as firm_id, last_day(date '2000-01-01' + to_months(step)) as month,
            cast(null as integer) as days_past_due, 'b' as lender_id, 10 as exposure
          from range(1, 8) as steps (step)
    expect:
      format: csv
      rows: |
        period,has_event,is_insolvent
        24001,false,false
        24002,true,true
        24003,true,true
        24004,true,false
        24005,false,false
        24006,true,true
        24007,true,true

  - name: the_adjustment_grows_from_nothing_in_january_to_the_whole_ratio_in_december
    description: A rate of 3/4 against a long-run 1/2 turns a PD of 2% into 3% in December.
    model: monthly_pd_adjustments
    given:
      - {input: ref('monthly_pd_frozen'), rows: []}
      - input: ref('monthly_pd_values')
        format: sql
        rows: |
          select period, 'trade' as industry, firm < if(period < 24000, 2, 3) as is_in_default,
            if(period < 24000, 'training', 'unlabelled') as sample, true as has_a_year_behind
          from (values (23999), (24010), (24011)) as months (period), range(4) as firms (firm)
    expect:
      format: csv
      rows: |
        period,industry,factor,real_time_factor
        24000,trade,1,
        24000,all,1,
        24011,trade,1.5,1.5
        24011,all,1.5,1.5
        24012,trade,1,1
        24012,all,1,1
