models:
  - name: cvm_lines
    description: Every line of the forms in the DFP zips, as text.
  - name: cvm_receipts
    description: The day on which the CVM received each version of a filing.
  - name: cvm_register
    description: The company register, as text.
  - name: cvm_accounts
    description: The lines that we use, each with its account and its amount in thousands.
  - name: cvm_filings
    description: A row per download, filing, basis and year, with its amounts in a map.
  - name: cvm_statements
    description: The filings in our accounts, with financial firms and second copies set aside.
  - name: cvm_firms
    description: Each firm that filed, with its sector if the register has one.
