name: monthly_model_performance
meta:
  show: [model, mean_pd, default_rate]
  derived:
    level: >-
      if(population = 'filed' and sample = 'test', mean_pd / nullif(default_rate, 0), null)
expectations:
  - type: expect_column_values_to_be_between
    kwargs: {column: level, min_value: 0.5, max_value: 2}
    severity: warning
    meta:
      name: is_calibrated
      reason: The mean monthly PD of the test sample is off its default rate by a factor of two.
      remedy: Check the sample sizes in monthly_sample_counts.
      owner: the model owner
