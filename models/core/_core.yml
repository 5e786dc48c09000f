models:
  - name: core_firm_years
    description: Accounts with every ratio. A lag is the previous fiscal year, not the previous row.
  - name: core_insolvency_spells
    description: Each insolvency, with the year of the recovery that ended it.
  - name: core_label_windows
    description: For each definition of default, the years in which outcomes are known.
  - name: core_default_labels
    description: Each firm's status by year and definition.
  - name: core_annual_macro
    description: Macro history by whole year, in the unit of the input.
  - name: core_loans
    description: A row per loan and month, however often it was reported.
  - name: core_monthly_rates
    description: The policy rate by month, at the finest frequency that macro gives for it.
