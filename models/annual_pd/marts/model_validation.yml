models:
  - name: model_validation
    description: >-
      A row per model, sample, dimension and segment. Discrimination, calibration and stability by
      year, sector and grade.
    config: {meta: {grain: [model, sample, dimension, segment]}}
    columns:
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - {name: sample, data_type: varchar, description: '{{ doc("sample") }}'}
      - name: dimension
        data_type: varchar
        description: >-
          How the sample is split into segments: by `year`, `sector` or `grade`, or `all` for no
          split.
      - name: segment
        data_type: varchar
        description: The fiscal year, sector or grade, or `all`.
      - {name: is_champion, data_type: boolean, description: '{{ doc("is_champion") }}'}
      - name: firm_years
        data_type: bigint
        description: The number of firm-years in the segment.
      - name: mean_pd
        data_type: double
        description: The mean PD of the segment's firm-years.
      - {name: defaults, data_type: bigint, description: '{{ doc("defaults") }}'}
      - {name: default_rate, data_type: double, description: '{{ doc("default_rate") }}'}
      - {name: auc, data_type: double, description: '{{ doc("auc") }}'}
      - name: auc_lower
        data_type: double
        description: The lower end of the AUC's 95% interval, by DeLong's method.
      - name: auc_upper
        data_type: double
        description: The upper end of the AUC's 95% interval, by DeLong's method.
      - {name: log_score, data_type: double, description: '{{ doc("log_score") }}'}
      - {name: brier_score, data_type: double, description: '{{ doc("brier_score") }}'}
      - name: calibration_slope
        data_type: double
        description: >-
          The slope of outcomes on the PD's log-odds. Below 1, PDs are too spread out. NULL when
          every defaulter has a higher PD than every other firm.
      - name: jeffreys_p_value
        data_type: double
        description: >-
          The p-value of the Jeffreys test of calibration. Below 0.05, the mean PD is too low. The
          test assumes independent defaults.
      - name: stability_index
        data_type: double
        description: >-
          The population stability index over grades, against the training rows. Above 0.25 is a
          large shift. A grade's row holds that grade's part of the index.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
