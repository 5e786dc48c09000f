models:
  - name: firm_pds
    description: >-
      A row per firm, fiscal year, model and sample, with the firm's one-year probability of default
      (PD). Filter on one sample, since the latest year can be in two.
    config: {meta: {grain: [firm_id, fiscal_year, model, sample]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: fiscal_year, data_type: integer, description: '{{ doc("fiscal_year") }}'}
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - {name: sample, data_type: varchar, description: '{{ doc("sample") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: pd, data_type: double, description: '{{ doc("pd") }}'}
      - name: outcome
        data_type: boolean
        description: The firm defaulted in the next year. NULL when that is unknown.
      - {name: is_at_risk, data_type: boolean, description: '{{ doc("is_at_risk") }}'}
      - name: has_imputed_features
        data_type: boolean
        description: >-
          The firm lacks a feature, and the training rows could not show what such a gap means, so a
          median stands in. Such PDs tend to be too low.
      - {name: is_champion, data_type: boolean, description: '{{ doc("is_champion") }}'}
      - {name: definition, data_type: varchar, description: '{{ doc("definition") }}'}
      - {name: grade, data_type: varchar, description: '{{ doc("grade") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
