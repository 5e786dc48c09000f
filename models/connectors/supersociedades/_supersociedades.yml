models:
  - name: supersociedades_balance_sheets
    description: Form 210030 and its variants, with blank lines as zero.
  - name: supersociedades_income_statements
    description: Form 310030 and its variants, with blank lines as zero.
  - name: supersociedades_insolvencies
    description: The list of open insolvency cases.
  - name: supersociedades_statements
    description: The two forms joined, with each comparative placed in its own year.
  - name: supersociedades_firms
    description: Each firm as its latest balance sheet describes it.
  - name: supersociedades_firm_events
    description: An insolvency per listed case.
  - name: supersociedades_label_window
    description: The years for which the list is close to complete.
