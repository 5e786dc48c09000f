models:
  - name: sector_thresholds
    description: >-
      A row per year, sector and indicator. The warning threshold, with its errors and usefulness. A
      year has no threshold when all sectors together have too few cases of distress.
    config: {meta: {grain: [year, sector, indicator]}}
    columns:
      - name: year
        data_type: integer
        description: The year of the outcome. Indicators are of `warning_horizon` years before.
      - name: sector
        data_type: varchar
        description: The sector, or `all`.
      - name: indicator
        data_type: varchar
        description: '{{ doc("indicator") }} {{ doc("warning_indicators") }}'
      - {name: direction, data_type: integer, description: '{{ doc("direction") }}'}
      - {name: threshold, data_type: double, description: '{{ doc("threshold") }}'}
      - name: is_borrowed
        data_type: boolean
        description: >-
          The sector has too few cases of distress, so it uses the threshold of all sectors.
      - name: never_signals
        data_type: boolean
        description: No firm of the sample is beyond the threshold.
      - name: firms
        data_type: bigint
        description: The firms in the sample.
      - name: distressed
        data_type: bigint
        description: The firms of the sample that are in distress.
      - {name: type1_error, data_type: double, description: '{{ doc("type1_error") }}'}
      - {name: type2_error, data_type: double, description: '{{ doc("type2_error") }}'}
      - {name: loss, data_type: double, description: '{{ doc("loss") }}'}
      - {name: usefulness, data_type: double, description: '{{ doc("usefulness") }}'}
      - {name: like_for_like_usefulness, data_type: double, description: '{{ doc("like_for_like_usefulness") }}'}
      - {name: relative_usefulness, data_type: double, description: '{{ doc("relative_usefulness") }}'}
      - name: auc
        data_type: double
        description: The area under the ROC curve, on the sector's own rows.
      - name: formula
        data_type: varchar
        description: What the indicator divides, such as `total_assets to equity`.
      - name: miss_aversion
        data_type: double
        description: >-
          The weight on missed distress that the threshold was chosen with. It is the setting, or
          else one less the distress rate of the sample that the threshold was estimated on.
      - name: in_joint_signal
        data_type: boolean
        description: The joint signal is on only when this indicator's signal is on.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
