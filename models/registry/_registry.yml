models:
  - name: registry_marks
    description: Each borrower's default mark by month, and its outcome over the next twelve.
  - name: registry_statements
    description: >-
      The statements of the monthly PD, each with its industry and the month from which it is known.
  - name: registry_values
    description: >-
      Each firm-month's ratios: `spread` over the months as in the paper, and as `filed` by then.
  - name: registry_limits
    description: The outlier limits, means and median leverage of the training rows.
  - name: registry_panel
    description: The rows of the monthly models, imputed and kept within the limits.
  - name: registry_training
    description: >-
      The rows that the monthly models are fitted on. As in the paper, outliers are dropped.
  - name: registry_new_loans
    description: Each loan's first report, when that comes within two months of its origination.
  - name: registry_fits
    description: The three specifications on ratios.
  - name: registry_rival_fits
    description: The same on new loans' ratings and spreads.
  - name: registry_scores
    description: Each firm-month's PDs.
  - name: registry_adjustments
    description: The factor for the age of the statement, by month and industry.
  - name: registry_scored
    description: PDs beside outcomes, for each population that the monthly models are judged on.
  - name: registry_models
    description: Every monthly model.
