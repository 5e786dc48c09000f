models:
  - name: rating_migrations
    description: >-
      A row per fiscal year, grade and next grade. The champion's one-year migration matrix.
    config: {meta: {grain: [fiscal_year, from_grade, to_grade]}}
    columns:
      - name: fiscal_year
        data_type: integer
        description: The year of the starting grade. NULL for all years together.
      - name: from_grade
        data_type: varchar
        description: The starting grade.
      - name: from_rank
        data_type: integer
        description: The starting grade's place on the rating scale, from 1 for the best.
      - name: to_grade
        data_type: varchar
        description: Next year's grade, `default`, or `exit` for a firm with no PD next year.
      - name: to_rank
        data_type: integer
        description: >-
          The place of next year's grade on the rating scale. `default` and `exit` come last.
      - name: firms
        data_type: bigint
        description: The number of firms that went from `from_grade` to `to_grade`.
      - name: share
        data_type: double
        description: The share of the starting grade's firms that went to `to_grade`.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
