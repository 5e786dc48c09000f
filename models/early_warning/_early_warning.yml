models:
  - name: warning_definitions
    description: The seed's indicators and the user's own, checked.
  - name: warning_firm_years
    description: Firm-years with their cash flow and liquid assets.
  - name: warning_values
    description: >-
      Each indicator's value by firm and year, and whether trimming keeps it for estimation.
  - name: warning_cuts
    description: The loss-minimising threshold and the AUC of each year, sector and indicator.
  - name: tail_values
    description: The weak-tail indicators within five standard deviations of their year's mean.
  - name: cover_firm_years
    description: Whether each observed or simulated firm-year covers its interest.
