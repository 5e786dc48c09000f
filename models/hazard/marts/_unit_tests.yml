unit_tests:
  - name: tied_pds_count_as_half_right_in_the_auc
    model: hazard_backtests
    given:
      - {input: ref('portfolio_backtests'), rows: [{model: m, year: 2020, lender_id: all}]}
      - input: ref('hazard_forecasts')
        format: sql
        rows: |
          select 'm' as model, 2020 as year, 0e0 as debt_lower, 0e0 as debt_upper, [
            {pd: 1e-1, outcome: false, financial_debt: 1e0},
            {pd: 5e-1, outcome: false, financial_debt: 1e0},
            {pd: 5e-1, outcome: true, financial_debt: 1e0},
            {pd: 9e-1, outcome: true, financial_debt: 1e0}
          ] as scores
    expect:
      rows: [{firm_years: 4, defaults: 2, auc: 0.875}]
