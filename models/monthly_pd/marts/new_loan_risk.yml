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
        description: The exposure of the new loans that have a PD, when they were first reported.
      - name: share_of_exposure_scored
        data_type: double
        description: >-
          The share of the lender's new exposure in the month that has a PD, over all industries.
      - name: pd
        data_type: double
        description: The new loans' mean `real_time_pd` from Model 3, weighted by exposure.
      - name: adjusted_pd
        data_type: double
        description: The new loans' `pd`, with the adjustment for the age of statements.
      - name: previous_month
        data_type: date
        description: >-
          The lender's last earlier month with new loans. This column, `pd_change` and its effects
          are filled only where `industry` is `all`.
      - name: pd_change
        data_type: double
        description: The change in `pd` since `previous_month`.
      - name: borrower_effect
        data_type: double
        description: >-
          The part of `pd_change` that comes from riskier or safer borrowers within industries.
      - name: mix_effect
        data_type: double
        description: The part of `pd_change` that comes from a shift of lending between industries.
      - name: refit_effect
        data_type: double
        description: >-
          How much of `pd_change` comes from refitting the model since `previous_month`.
          `borrower_effect` and `mix_effect` include it. NULL after more than one refit.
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
          The share of the new loans' exposure whose borrower defaulted within twelve months, where
          that is known.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
