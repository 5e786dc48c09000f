models:
  - name: loan_losses
    description: >-
      A row per scenario, horizon, lender and firm. The stages of IFRS 9, the expected credit loss
      and the risk weight of the firm's loans from that lender. There are no totals here, and the
      lender is `all` only when firms' own debt is the book.
    config: {tags: key_mart, meta: {grain: [scenario, horizon, lender_id, firm_id]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - {name: lender_id, data_type: varchar, description: '{{ doc("lender_id") }}'}
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - name: exposure
        data_type: double
        description: The amount drawn on the latest loan tape. It is the same at every horizon.
      - name: undrawn
        data_type: double
        description: What the firm may still draw.
      - name: exposure_at_default
        data_type: double
        description: The drawn exposure, plus `credit_conversion_factor` of what is undrawn.
      - name: pd
        data_type: double
        description: >-
          The chance of default in the next year, if the firm still performs. 1 if it is in default
          on the tape.
      - name: lifetime_pd
        data_type: double
        description: The probability of default over the loans' remaining life.
      - name: lgd
        data_type: double
        description: >-
          The loss given default: the share of the exposure that is lost if the firm defaults in the
          next year.
      - name: stage_2_share
        data_type: double
        description: >-
          The expected share of the loans in stage 2 of IFRS 9, whose credit risk has risen
          significantly.
      - name: stage_3_share
        data_type: double
        description: >-
          The expected share of the loans in default, which is stage 3 of IFRS 9. What is in neither
          stage 2 nor stage 3 is in stage 1.
      - name: expected_credit_loss
        data_type: double
        description: The allowance for the loans, over all three stages of IFRS 9.
      - name: loss_in_default
        data_type: double
        description: The part of the expected credit loss that is for stage 3.
      - name: impairment
        data_type: double
        description: The year's rise in `expected_credit_loss`. 0 at horizon 0.
      - name: cumulative_impairment
        data_type: double
        description: The rise in `expected_credit_loss` since horizon 0.
      - name: risk_weight_pd
        data_type: double
        description: The through-the-cycle PD behind the risk weight, before its floor.
      - name: risk_weight
        data_type: double
        description: Risk-weighted assets over `exposure_at_default`, for all three stages together.
      - name: share_of_capital
        data_type: double
        description: >-
          `exposure_at_default` over the lender's capital today.
      - name: is_large_exposure
        data_type: boolean
        description: >-
          The borrower's `exposure_at_default` is over a quarter of the lender's capital. NULL when
          that capital is unknown.
      - name: weak_lenders
        data_type: bigint
        description: >-
          How many of the firm's lenders fall below their capital requirement in some year of this
          scenario.
      - name: is_scored
        data_type: boolean
        description: The firm has a PD of its own. A firm without one takes the mean PD.
      - name: is_lgd_assumed
        data_type: boolean
        description: >-
          One of the loans has neither `lgd` nor `collateral`, so it takes the setting `lgd`.
      - name: is_maturity_assumed
        data_type: boolean
        description: >-
          The end of one of the loans is unknown. It is taken to have half its term left, or 2.5
          years when the term is unknown too.
      - name: is_origination_pd_assumed
        data_type: boolean
        description: >-
          One of the loans has no PD from when it was made, so today's PD stands in for that PD in
          the test for stage 2.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
