models:
  - name: pd_drivers
    description: >-
      A row per firm of the starting year and feature. What drives the champion's PD, in words.
    config: {meta: {grain: [firm_id, feature]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - name: feature
        data_type: varchar
        description: >-
          The feature, or `baseline` for the part that all firms share. {{ doc("asset_features") }}
          {{ doc("size_features") }}
      - name: driver_rank
        data_type: integer
        description: >-
          The feature's rank for this firm, where 1 raises the PD most. NULL for the baseline.
      - name: label
        data_type: varchar
        description: >-
          The feature in words. `feature` gives the formulas.
      - name: theme
        data_type: varchar
        description: >-
          The feature's group, such as leverage. Related ratios share their effect, so a theme's sum
          is steadier than its parts.
      - name: value
        data_type: double
        description: The firm's value of the feature.
      - name: typical_value
        data_type: double
        description: The feature's median in the training rows.
      - name: contribution
        data_type: double
        description: >-
          What the feature adds to the log-odds of default. A firm's rows sum to the log-odds of its
          PD.
      - name: explanation
        data_type: varchar
        description: >-
          The feature's effect in a sentence, for the five largest effects in either direction.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
