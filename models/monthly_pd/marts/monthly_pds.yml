models:
  - name: monthly_pds
    description: >-
      A row per firm, month and model. The PD for the next twelve months, from the statements filed
      by then. Filter on `is_quoted` for the model to use.
    config: {meta: {grain: [firm_id, month, model]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: month, data_type: date, description: '{{ doc("month") }}'}
      - {name: model, data_type: varchar, description: '{{ doc("monthly_model") }}'}
      - {name: industry, data_type: varchar, description: '{{ doc("industry") }}'}
      - {name: leverage, data_type: varchar, description: '{{ doc("leverage") }}'}
      - name: fiscal_year
        data_type: integer
        description: The year of the statement used.
      - {name: sample, data_type: varchar, description: '{{ doc("monthly_sample") }}'}
      - name: pd
        data_type: double
        description: >-
          The probability of being over 90 days past due, or insolvent, at some time in the next
          twelve months.
      - name: adjusted_pd
        data_type: double
        description: >-
          The firm's `pd`, adjusted for the age of its statement. It leans more on last month's
          default rate as the year goes on.
      - name: is_adjusted
        data_type: boolean
        description: >-
          Whether `adjusted_pd` has the adjustment, and otherwise it equals `pd`. False when last
          month's default rate is unknown, and for the model `registry`, which knows current arrears
          already.
      - name: is_in_default
        data_type: boolean
        description: >-
          The default mark: the firm was over 90 days past due, or insolvent, in this month or the
          eleven before.
      - name: outcome
        data_type: boolean
        description: >-
          Whether the firm defaults in the next twelve months, which is `is_in_default` twelve
          months later.
      - name: has_imputed_ratios
        data_type: boolean
        description: One of the firm's ratios is missing, and takes its mean in the training rows.
      - {name: is_quoted, data_type: boolean, description: '{{ doc("is_quoted") }}'}
      - name: real_time_pd
        data_type: double
        description: >-
          The PD from the model as it was last fitted by that month, on outcomes known by then. NULL
          before the first such fit. Use it for history, since `pd` is fitted on all years.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
