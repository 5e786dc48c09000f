models:
  - name: quality_checks
    description: >-
      A row per layer, check and vintage in which it had rows to check.
    config: {meta: {grain: [layer, expectation, vintage]}}
    columns:
      - name: vintage
        data_type: integer
        description: >-
          The fiscal year of the rows checked. NULL for rows and checks that belong to no year.
      - name: layer
        data_type: varchar
        description: >-
          The stage of the build that is checked: `staging`, `core` or `marts`.
      - name: expectation
        data_type: varchar
        description: The suite and the check, as `suite.check`.
      - name: severity
        data_type: varchar
        description: A `critical` failure stops the build. A `warning` does not.
      - name: passed
        data_type: boolean
        description: The failing rows are within the check's tolerance.
      - name: checked_rows
        data_type: bigint
        description: The rows that had a value to check.
      - name: failing_rows
        data_type: bigint
        description: The rows that broke the rule. NULL for a check on a whole table.
      - name: is_waived
        data_type: boolean
        description: The check failed, but only on rows that `waivers` covers.
      - name: waiver_comment
        data_type: varchar
        description: The comments of the waivers that cover the failing rows.
      - name: example
        data_type: varchar
        description: One row that failed the check.
      - name: examples
        data_type: varchar
        description: Up to five rows that failed the check, as JSON.
      - name: owner
        data_type: varchar
        description: Who should fix a failure.
      - name: reason
        data_type: varchar
        description: Why a failure matters.
      - name: remedy
        data_type: varchar
        description: What to do about a failure.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
