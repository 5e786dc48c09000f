models:
  - name: new_loan_risk
    description: >-
      A row per lender, month and industry. The PD of new loans from what was known when they were
      first reported, with its change split into riskier borrowers and a shifted mix. It starts
      with the first month in which a model could be fitted.
    config: {meta: {grain: [lender_id, month, industry]}}
    columns:
      - {name: lender_id, data_type: varchar, description: '{{ doc("lender_or_all") }}'}
      - {name: month, data_type: date, description: '{{ doc("month") }}'}
      - {name: industry, data_type: varchar, description: '{{ doc("industry") }}'}
      - name: loans
        data_type: bigint
        description: The new loans that have a PD.
      - name: exposure
        data_type: double
        description: Their exposure when first reported.
      - name: share_of_exposure_scored
        data_type: double
        description: Its share of all the lender's new loans that month.
      - name: pd
        data_type: double
        description: Model 3's `real_time_pd`, weighted by exposure.
      - name: adjusted_pd
        data_type: double
        description: The same with the adjustment for the age of statements.
      - name: previous_month
        data_type: date
        description: >-
          The lender's last month with new loans. This, the change and its effects are for
          `industry = 'all'`.
      - name: pd_change
        data_type: double
        description: The change in `pd` since then.
      - name: borrower_effect
        data_type: double
        description: The part from riskier borrowers within industries.
      - name: mix_effect
        data_type: double
        description: The part from lending to other industries.
      - name: refit_effect
        data_type: double
        description: >-
          How much of `pd_change` comes from refitting the model since `previous_month`. The two
          other effects include it. NULL after more than one refit.
      - name: fitted_on
        data_type: date
        description: The month in which the models were last fitted.
      - name: registry_pd
        data_type: double
        description: >-
          The `real_time_pd` of the model `registry`, weighted by exposure. It also knows the
          borrowers' arrears.
      - name: default_rate
        data_type: double
        description: >-
          The share of this exposure whose borrower defaulted within twelve months, where that is
          known.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
