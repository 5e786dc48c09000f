models:
  - name: files_statements
    description: The typed rows of the `statements` files. Empty when there are none.
  - name: files_firms
    description: The typed rows of the `firms` files. Empty when there are none.
  - name: files_firm_events
    description: The typed rows of the `firm_events` files. Empty when there are none.
  - name: files_loans
    description: The typed rows of the `loans` files. Empty when there are none.
  - name: files_macro
    description: The typed rows of the `macro` files. Empty when there are none.
  - name: files_scenarios
    description: The typed rows of the `scenarios` files. Empty when there are none.
  - name: files_prices
    description: The typed rows of the `prices` files. Empty when there are none.
  - name: files_lenders
    description: The typed rows of the `lenders` files. Empty when there are none.
  - name: files_sector_map
    description: The typed rows of the `sector_map` files. Empty when there are none.
  - name: files_indicators
    description: The typed rows of the `indicators` files. Empty when there are none.
  - name: files_waivers
    description: The typed rows of the `waivers` files. Empty when there are none.
  - name: files_rating_scale
    description: The typed rows of the `rating_scale` files. Empty when there are none.
  - name: files_coefficients
    description: The typed rows of the `coefficients` files. Empty when there are none.
