models:
  - name: dim_models
    description: A row per PD model. Every annual and monthly model.
    config: {meta: {grain: [model]}}
    columns:
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - name: family
        data_type: varchar
        description: >-
          The kind of PD model: `annual` or `monthly`.
      - {name: is_champion, data_type: boolean, description: '{{ doc("is_champion") }}'}
      - name: members
        data_type: varchar
        description: The models that this model is made of.
      - name: threshold
        data_type: double
        description: The PD from which a firm counts as at risk. NULL for a monthly model.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
