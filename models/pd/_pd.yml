models:
  - name: pd_frozen
    description: The saved models that `frozen_models` names, checked.
  - name: pd_features_by_year
    description: Each firm-year's features.
  - name: pd_outcomes
    description: Each solvent firm-year's state of default, and next year's.
  - name: pd_split
    description: The stratified split of the years before the test years.
  - name: pd_panel
    description: Each solvent firm-year's features, next year's outcome and sample.
  - name: pd_catalogue
    description: Each feature with its families, its label and its definition as SQL text.
  - name: pd_classifier_fits
    description: Each classifier as a calibrated PD model, with its search and held-out scores.
  - name: pd_classifications
    description: Each classifier as the paper fits it, with its search, threshold and scores.
  - name: pd_fits
    description: Every annual PD model that this run fitted.
  - name: pd_models
    description: Every annual PD model, fitted or frozen, in its saved form, and the champion.
  - name: pd_scores
    description: Each model's PD for each row of the panel.
  - name: pd_contributions
    description: What each feature adds to the champion's log-odds, for the current firms.
  - name: pd_grades
    description: The rating scale in force, with its limits as fractions.
  - name: pd_segments
    description: Each PD once for the whole sample, and once each for its year, sector and grade.
  - name: pd_calibration_bins
    description: Each segment's outcomes in bins of log-odds, too narrow to move a slope.
  - name: pd_calibration_tests
    description: Each segment's calibration slope and Jeffreys test.
  - name: pd_stability
    description: How far each segment's mix of grades is from that of the training rows.
  - name: pd_classified
    description: Each classifier's score for the rows outside its training part.
  - name: pd_monotone_fit
    description: The constrained model that is the champion by default, or why it has no fit.
  - name: pd_hazard_fits
    description: The four hazard models, fitted to the same outcomes as the classifiers.
