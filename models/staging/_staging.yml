models:
  - name: stg_filing_rows
    description: The rows known on `as_of`, each with any fault that shows in the row alone.
  - name: stg_versions
    description: A firm's figures for a period as they stood after each filing or amendment.
  - name: stg_periods
    description: The current version of each period, with its length in months.
  - name: stg_annual_filings
    description: A row per firm and fiscal year, with derived accounts and flows for twelve months.
  - name: stg_suspicions
    description: Annual filings that are possible but unlikely, and whether they are rejected.
  - name: stg_filings
    description: Every row as `kept`, `superseded` or `quarantined`, with its reason.
  - name: stg_sectors
    description: Each annual filing's sector, name and country.
  - name: stg_accounts
    description: The kept filings, with financial debt and net cash.
  - name: stg_drift
    description: Each vintage's coverage and median ratios, against the vintage before.
  - name: stg_firms
    description: Firms without repeated rows.
  - name: stg_known_firms
    description: Every firm in statements or firms.
  - name: stg_loan_years
    description: The registry by borrower, year and file.
  - name: stg_firm_events
    description: Events with their spelling normalised.
  - name: stg_macro
    description: Macro values by year and period within the year.
  - name: stg_scenarios
    description: Scenario values by horizon and period within the year.
  - name: stg_lenders
    description: Lenders, without repeated rows.
