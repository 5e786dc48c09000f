name: model_performance
meta:
  show: [model, sample, auc, mean_pd, default_rate]
  derived:
    champion_auc: if(is_champion, auc, null)
    champion_pd_to_rate: if(is_champion, mean_pd / nullif(default_rate, 0), null)
expectations:
  - type: expect_column_values_to_be_between
    kwargs: {column: champion_auc, min_value: 0.6}
    severity: warning
    meta:
      name: champion_ranks_firms
      reason: The champion's AUC is below 0.6, so its ranking says little.
      remedy: Supply more accounts or more defaults before quoting it.
      owner: the modeller

  - type: expect_column_values_to_be_between
    kwargs: {column: champion_pd_to_rate, min_value: 0.67, max_value: 1.5}
    severity: warning
    meta:
      name: champion_is_calibrated
      reason: The champion's mean PD is off the default rate by a factor of over 1.5.
      remedy: >-
        Check that the training years cover a whole cycle and that the outcomes are complete.
      owner: the modeller
