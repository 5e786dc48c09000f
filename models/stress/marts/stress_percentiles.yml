models:
  - name: stress_percentiles
    description: >-
      A row per scenario, projection, year, sector, size class and indicator. Percentiles of growth,
      cover, ROA, margin, leverage and PD, with history, as in Figure 4 of Cuesta-Mora and Gómez
      (2025).
    config: {meta: {grain: [scenario, projection, year, sector, size_class, indicator]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario_or_observed") }}'}
      - {name: projection, data_type: varchar, description: '{{ doc("projection") }}'}
      - {name: is_headline, data_type: boolean, description: '{{ doc("is_headline") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - {name: year, data_type: integer, description: '{{ doc("projected_year") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector_or_all") }}'}
      - {name: size_class, data_type: varchar, description: '{{ doc("size_class") }}'}
      - name: indicator
        data_type: varchar
        description: >-
          `pd`, or a ratio of `firm_years`: `sales_growth`, `interest_cover`, `roa`,
          `operating_margin` or `debt_to_assets`. {{ doc("roa_and_debt_to_assets") }}
      - name: firms
        data_type: double
        description: The firms that are still there and have the ratio, averaged over draws.
      - {name: p10, data_type: double, description: '{{ doc("p10") }}'}
      - {name: p25, data_type: double, description: '{{ doc("p25") }}'}
      - {name: p50, data_type: double, description: '{{ doc("p50") }}'}
      - {name: p75, data_type: double, description: '{{ doc("p75") }}'}
      - {name: p90, data_type: double, description: '{{ doc("p90") }}'}
      - {name: share_of_firms_covered, data_type: double, description: '{{ doc("share_of_firms_covered") }}'}
      - {name: share_of_debt_covered, data_type: double, description: '{{ doc("share_of_debt_covered") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
