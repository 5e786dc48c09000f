models:
  - name: us_listed_filings
    description: >-
      american_bankruptcy.csv under the publisher's column names. Empty for other sources.
  - name: us_listed_fed_tables
    description: The Federal Reserve's history and scenarios, a row per quarter and variable.
  - name: us_listed_statements
    description: The publisher's columns under their input names.
  - name: us_listed_firm_events
    description: Bankruptcies and other exits, each in the year after the firm's last filing.
  - name: us_listed_quarters
    description: The Federal Reserve's values under their input names, with each scenario's horizon.
