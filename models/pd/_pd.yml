models:
  - name: pd_panel
    description: Each solvent firm-year's features, next year's outcome and sample.
  - name: pd_models
    description: A row per classifier, with the fitted model as JSON and its held-out PDs.
  - name: pd_scores
    description: Each model's PDs for the rows outside its training sample.
