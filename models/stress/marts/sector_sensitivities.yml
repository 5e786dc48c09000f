models:
  - name: sector_sensitivities
    description: >-
      A row per sensitivity and sector. The response of sales to GDP and of costs to sales, with 90%
      intervals, as in Figure A1 of Cuesta-Mora and Gómez (2025).
    config: {meta: {grain: [sensitivity, sector]}}
    columns:
      - name: sensitivity
        data_type: varchar
        description: >-
          Which slope the row gives: `sales_to_gdp` or `costs_to_sales` for the path's regressions.
          Names that start with `draws_` are the slopes that the draws use. Of the intervals, they
          fill only `lower_90_by_year` and `upper_90_by_year`.
      - name: sector
        data_type: varchar
        description: The sector, or `all` for the mean over sectors.
      - name: estimate
        data_type: double
        description: >-
          The slope. For sales on GDP, the percent by which sales move for one point of growth.
      - name: lower_90
        data_type: double
        description: >-
          The lower end of the slope's 90% interval, from robust errors as in Cuesta-Mora and Gómez
          (2025).
      - name: upper_90
        data_type: double
        description: >-
          The upper end of the slope's 90% interval, from robust errors as in Cuesta-Mora and Gómez
          (2025).
      - name: lower_90_by_year
        data_type: double
        description: >-
          The lower end of the slope's 90% interval with errors clustered by year, which is the
          fairer interval for GDP.
      - name: upper_90_by_year
        data_type: double
        description: >-
          The upper end of the slope's 90% interval with errors clustered by year, which is the
          fairer interval for GDP.
      - name: is_supplied
        data_type: boolean
        description: The coefficient comes from the `coefficients` input, and has no interval.
      - {name: is_reference, data_type: boolean, description: '{{ doc("is_reference") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
