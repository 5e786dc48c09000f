models:
  - name: new_loan_risk
    description: >-
      A row per lender, month and industry. The ex-ante PD of new loans, with its change split into
      riskier borrowers and a shifted mix.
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
        description: Model 3's PD, weighted by exposure.
      - name: adjusted_pd
        data_type: double
        description: The same with the adjustment for the age of statements.
      - name: previous_month
        data_type: date
        description: >-
          The lender's last month with new loans. This and the next three are for `industry =
          'all'`.
      - name: pd_change
        data_type: double
        description: The change in `pd` since then.
      - name: borrower_effect
        data_type: double
        description: The part from riskier borrowers within industries.
      - name: mix_effect
        data_type: double
        description: The part from lending to other industries.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
