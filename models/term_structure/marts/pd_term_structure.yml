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
        description: The probability that the firm becomes insolvent within `horizon_months`.
      - name: cumulative_other_exit
        data_type: double
        description: >-
          The probability that the firm leaves within `horizon_months` for a reason other than
          insolvency.
      - name: survival
        data_type: double
        description: >-
          The probability that the firm has neither become insolvent nor left within
          `horizon_months`.
      - name: has_imputed_factors
        data_type: boolean
        description: >-
          The firm lacks a risk factor, and the training rows could not show what such a gap means,
          so the median stands in.
      - name: is_extrapolated
        data_type: boolean
        description: The data does not reach this horizon, so the last known intensity is kept.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
