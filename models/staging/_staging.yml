models:
  - name: stg_filings
    description: Every filing received, as `kept`, `superseded` or `quarantined` with its reason.
  - name: stg_statements
    description: The kept filings, one per firm and fiscal year, with the firm's name and sector.
  - name: stg_firm_events
    description: Events with their spelling normalised.
  - name: stg_macro
    description: Macro values by year and period within the year.
  - name: stg_scenarios
    description: Scenario values by horizon and period within the year.
