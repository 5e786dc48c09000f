models:
  - name: capital_exposures
    description: >-
      What each lender, and `all` together, has lent to each firm at the start. Without loans,
      firms' own debt.
  - name: capital_pds
    description: >-
      Each firm's PD by source, scenario and horizon. With no scenario, today's PDs as `observed`.
  - name: capital_median_pds
    description: >-
      The stylised book's PD: the median firm's, averaged over the twelve months up to each horizon.
  - name: capital_stylised
    description: The stylised book's losses, as a share of exposure.
  - name: capital_books
    description: Each real book's losses.
