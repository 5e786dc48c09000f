models:
  - name: lender_paths
    description: >-
      A row per scenario, horizon and lender. Impairment, capital and the capital ratio against the
      requirement, year by year. Horizon 0 is the same in every scenario.
    config: {tags: key_mart, meta: {grain: [scenario, horizon, lender_id]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - {name: lender_id, data_type: varchar, description: '{{ doc("lender_or_all") }}'}
      - name: fiscal_year
        data_type: integer
        description: The starting year plus the horizon.
      - name: as_of
        data_type: date
        description: The date of the loan tape.
      - name: exposure
        data_type: double
        description: The amount drawn on the loan tape. It is the same at every horizon.
      - name: undrawn
        data_type: double
        description: What borrowers may still draw.
      - name: stage_2_share
        data_type: double
        description: >-
          The share of `exposure` in stage 2 of IFRS 9, whose credit risk has risen significantly.
      - name: npl_ratio
        data_type: double
        description: The share of `exposure` in default, which is stage 3 of IFRS 9.
      - name: allowance
        data_type: double
        description: The expected credit loss of all loans.
      - name: loss_in_default
        data_type: double
        description: The part of the allowance that is for loans in default, which is stage 3.
      - name: weighted_allowance
        data_type: double
        description: >-
          The mean allowance under `scenario_weights`. NULL without that setting, and in a year that
          a weighted scenario does not reach.
      - name: impairment
        data_type: double
        description: >-
          The year's charge for credit losses. It is the sum of `impairment_on_defaults`,
          `impairment_on_transfers` and `impairment_on_remeasurement`, and is 0 at horizon 0.
      - name: impairment_on_defaults
        data_type: double
        description: >-
          The year's impairment for loans that defaulted: their loss, less the allowance that they
          already had.
      - name: impairment_on_transfers
        data_type: double
        description: The year's impairment for the net move of loans from stage 1 to stage 2.
      - name: impairment_on_remeasurement
        data_type: double
        description: The year's impairment for the change in the loss rates of stages 1 and 2.
      - name: cumulative_impairment
        data_type: double
        description: The sum of the yearly charges for credit losses since horizon 0.
      - name: provision_top_up
        data_type: double
        description: >-
          The amount by which the lender's `provisions` fall short of today's allowance. It is
          charged at horizon 1.
      - name: pre_provision_profit
        data_type: double
        description: The year's profit before impairment and `provision_top_up`. 0 at horizon 0.
      - name: risk_weighted_assets
        data_type: double
        description: >-
          The lender's risk-weighted assets today, moved by the change in its loans' risk weights.
      - name: capital
        data_type: double
        description: >-
          Today's capital, plus the profits since, less `cumulative_impairment` and any top-up of
          provisions. For `all`, NULL unless every lender's capital is known.
      - name: capital_ratio
        data_type: double
        description: Capital over risk-weighted assets.
      - name: capital_requirement
        data_type: double
        description: >-
          The lowest capital ratio allowed. For `all`, it is the lenders' mean, weighted by
          risk-weighted assets.
      - name: shortfall
        data_type: double
        description: >-
          The capital that the lender would need to meet its capital requirement again. For `all`,
          it is the sum over the lenders that fall short.
      - name: ratio_change_by_profit
        data_type: double
        description: The part of the capital ratio's change since horizon 0 that comes from profits.
      - name: ratio_change_by_losses
        data_type: double
        description: >-
          The part of the capital ratio's change since horizon 0 that comes from impairment and the
          top-up of provisions.
      - name: ratio_change_by_risk_weights
        data_type: double
        description: >-
          The part of the capital ratio's change since horizon 0 that comes from risk-weighted
          assets.
      - name: is_rwa_assumed
        data_type: boolean
        description: >-
          `lenders` gives no risk-weighted assets, so the loans in the book are taken as all of the
          lender's assets.
      - name: is_profit_assumed
        data_type: boolean
        description: >-
          `lenders` gives no profit, so the profit is the baseline's mean yearly impairment.
      - name: is_requirement_assumed
        data_type: boolean
        description: >-
          `lenders` gives no capital requirement, so the requirement is 8%.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
