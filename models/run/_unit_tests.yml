unit_tests:
  - name: a_few_early_filers_do_not_move_the_starting_year
    model: run_scope
    given:
      - {input: ref('pd_frozen'), rows: []}
      - {input: ref('core_gate'), rows: []}
      - {input: ref('core_default_labels'), rows: []}
      - {input: ref('core_annual_macro'), rows: []}
      - {input: ref('settings'), rows: [{stress_start_year: null}]}
      - input: ref('core_firm_years')
        format: sql
        rows: >-
          select 'firm' as firm_id, false as is_comparative, map {'x': 1} as extras,
          unnest([2022, 2022, 2022, 2023, 2023, 2024]) as fiscal_year
    expect:
      rows: [{stress_start_year: 2023, default_definition: insolvency}]
