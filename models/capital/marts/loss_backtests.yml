models:
  - name: loss_backtests
    description: >-
      A row per year and lender. The expected loss and the quoted VaR of the book at the end of the
      year before, against the loss that followed. It covers the years that no PD was fitted on.
    config: {meta: {grain: [year, lender_id]}}
    columns:
      - {name: year, data_type: integer, description: '{{ doc("year_at_risk") }}'}
      - {name: lender_id, data_type: varchar, description: '{{ doc("lender_or_all") }}'}
      - name: exposure_source
        data_type: varchar
        description: >-
          Where the exposures come from: `loans`, or firms' own `financial_debt` when there are no
          loans for the years tested.
      - {name: definition, data_type: varchar, description: '{{ doc("definition") }}'}
      - name: borrowers
        data_type: bigint
        description: The firms that were performing, and have a PD and a known outcome.
      - name: defaults
        data_type: bigint
        description: The number of borrowers that defaulted in the year.
      - name: expected_defaults
        data_type: double
        description: The sum of the borrowers' PDs.
      - name: exposure
        data_type: double
        description: What the borrowers owed at the end of the year before.
      - name: expected_loss
        data_type: double
        description: The forecast of the year's loss.
      - name: value_at_risk
        data_type: double
        description: >-
          The forecast loss that is not exceeded with the probability `capital_confidence`, by the
          method `book_vasicek`.
      - name: loss
        data_type: double
        description: >-
          What the year's defaults cost. It uses the forecast's losses given default, since no input
          holds recoveries.
      - name: probability
        data_type: double
        description: >-
          The forecast chance of a smaller loss than the one that followed. If the model is right,
          these chances spread evenly from 0 to 1.
      - name: is_breached
        data_type: boolean
        description: The year's loss was above the value at risk.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
