models:
  - name: distress_event_study
    description: >-
      A row per indicator and number of years from distress. Each indicator around firms' first year
      in distress, beside firms never in distress.
    config: {meta: {grain: [indicator, years_from_distress]}}
    columns:
      - name: indicator
        data_type: varchar
        description: '{{ doc("indicator") }} {{ doc("warning_indicators") }}'
      - name: years_from_distress
        data_type: integer
        description: The fiscal year less the firm's first year in distress, from -5 to 5.
      - name: firms
        data_type: bigint
        description: >-
          The distressed firms observed this many years from distress, after outliers are trimmed.
      - name: mean_value
        data_type: double
        description: >-
          The indicator's mean among the distressed firms. It leaves out worst cases, whose
          denominator is not positive.
      - name: median_value
        data_type: double
        description: >-
          The indicator's median among the distressed firms. It includes worst cases, whose
          denominator is not positive.
      - name: share_worst_case
        data_type: double
        description: >-
          The share of the distressed firms that are worst cases, because the indicator's
          denominator is not positive.
      - name: never_distressed_mean
        data_type: double
        description: >-
          The indicator's mean among firms never in distress, averaged over the calendar years in
          which the distressed firms are observed.
      - name: never_distressed_median
        data_type: double
        description: >-
          The indicator's yearly median among firms never in distress, taken as a median over the
          calendar years in which the distressed firms are observed.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
