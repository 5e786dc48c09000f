models:
  - name: run_settings
    description: >-
      A row per setting, package version, input file and frozen model. What is needed to repeat the
      run.
    config: {meta: {grain: [kind, name]}}
    columns:
      - name: kind
        data_type: varchar
        description: >-
          What the row records: a `setting`, a `version`, an `input_sha256` or a
          `frozen_model_sha256`.
      - name: name
        data_type: varchar
        description: >-
          The setting, package, input file or file of a frozen model.
      - name: value
        data_type: varchar
        description: >-
          The setting's value, the package's version or the file's SHA-256, as text. A setting left
          to the data shows what was chosen.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
