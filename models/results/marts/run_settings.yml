models:
  - name: run_settings
    description: What is needed to repeat the run.
    columns:
      - name: kind
        data_type: varchar
        description: >-
          `setting`, `version` or `input_sha256`.
      - name: name
        data_type: varchar
        description: The setting, package or input file.
      - name: value
        data_type: varchar
        description: Its value as text. A setting left to the data shows what was chosen.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
