models:
  - name: pd_term_structure
    description: >-
      A row per current firm and month ahead. Cumulative insolvency, other exit and survival, from
      one month to five years.
    config: {meta: {grain: [firm_id, horizon_months]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: horizon_months, data_type: integer, description: '{{ doc("horizon_months") }}'}
      - {name: basis, data_type: varchar, description: '{{ doc("basis") }}'}
      - name: cumulative_pd
        data_type: double
        description: The probability of insolvency by then.
      - name: cumulative_other_exit
        data_type: double
        description: That of leaving for another reason first.
      - name: survival
        data_type: double
        description: That of neither.
      - name: has_imputed_factors
        data_type: boolean
        description: A factor is missing that training could not learn from, and takes the median.
      - name: is_extrapolated
        data_type: boolean
        description: The data does not reach this horizon, so the last known intensity is kept.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
