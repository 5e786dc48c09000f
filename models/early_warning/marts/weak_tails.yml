models:
  - name: weak_tails
    description: >-
      A row per year, sector, indicator and segment. How much debt the weakest firms owe, like Table
      1 of Chan-Lau and others (2017).
    config: {meta: {grain: [year, sector, indicator, segment]}}
    columns:
      - name: year
        data_type: integer
        description: The fiscal year.
      - name: sector
        data_type: varchar
        description: The sector, or `all`.
      - name: indicator
        data_type: varchar
        description: >-
          `debt_to_assets` is financial debt over total assets, and `roa` net profit over total
          assets. `cash_to_debt` is cash plus any short-term investments, over financial debt.
          `short_term_liability_ratio` is current over total liabilities. `effective_interest_rate`
          is financial costs over the mean of this and last year's financial debt.
          `sales_growth_rate` is sales over last year's, less 1.
      - name: segment
        data_type: varchar
        description: >-
          The firms' group, by how risky the indicator is within the sector: `extreme` (top 20%),
          `moderate` (next 15%), `low` (next 15%) or `strong`.
      - name: firms
        data_type: bigint
        description: The firms in the segment.
      - name: median_value
        data_type: double
        description: The indicator's median among the segment's firms.
      - name: debt
        data_type: double
        description: The financial debt of the segment's firms.
      - name: debt_share
        data_type: double
        description: The segment's share of the financial debt in all four segments.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
