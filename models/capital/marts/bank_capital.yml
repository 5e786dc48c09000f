models:
  - name: bank_capital
    description: >-
      A row per scenario, horizon, lender and method. The provisions, capital, value at risk (VaR)
      and expected shortfall of the lender's book, against what the lender holds.
    config: {meta: {grain: [scenario, horizon, lender_id, method]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - {name: lender_id, data_type: varchar, description: '{{ doc("lender_or_all") }}'}
      - {name: method, data_type: varchar, description: '{{ doc("method") }}'}
      - {name: pd_source, data_type: varchar, description: '{{ doc("pd_source") }}'}
      - {name: loss_model, data_type: varchar, description: '{{ doc("loss_model") }}'}
      - name: exposure
        data_type: double
        description: The amount drawn on the latest loan tape. It is the same at every horizon.
      - name: exposure_at_default
        data_type: double
        description: The drawn exposure, plus `credit_conversion_factor` of what is undrawn.
      - name: exposure_source
        data_type: varchar
        description: >-
          Where the exposures come from: `loans`, or firms' own `financial_debt` when there are no
          loans.
      - name: borrowers
        data_type: bigint
        description: The number of firms in the lender's book.
      - name: herfindahl_index
        data_type: double
        description: >-
          The sum of the borrowers' squared shares of exposure. Higher is more concentrated.
      - name: top_10_share
        data_type: double
        description: The ten largest borrowers' share of the exposure.
      - name: share_of_exposure_scored
        data_type: double
        description: >-
          The share of exposure at default whose borrower has a PD of its own or is in default. The
          rest takes the mean PD. NULL for the stylised book.
      - name: pd
        data_type: double
        description: >-
          The share of a real book that is expected to be in default a year after the horizon. For
          the stylised book, its one-year PD.
      - name: lgd
        data_type: double
        description: The book's mean loss given default.
      - name: provisions
        data_type: double
        description: >-
          The expected loss from the start to a year after the horizon. For the stylised book, it is
          the expected loss of the year after the horizon alone.
      - name: loss_in_default
        data_type: double
        description: >-
          The part of `provisions` that is for defaults up to the horizon. NULL for the stylised
          book.
      - {name: definition, data_type: varchar, description: '{{ doc("definition") }}'}
      - name: economic_capital
        data_type: double
        description: The value at risk less the expected loss, and at least 0.
      - name: value_at_risk
        data_type: double
        description: The loss that is not exceeded with the probability `capital_confidence`.
      - name: expected_shortfall
        data_type: double
        description: The mean loss in the tail beyond the `capital_confidence` quantile.
      - name: var_std_error
        data_type: double
        description: The simulation's standard error of the value at risk.
      - name: shortfall_std_error
        data_type: double
        description: The simulation's standard error of the expected shortfall.
      - name: provisions_held
        data_type: double
        description: >-
          The provisions that the lender holds, as `lenders` gives them. For `all`, NULL unless
          every lender has a figure.
      - name: capital_held
        data_type: double
        description: The capital that the lender holds, as `lenders` gives it.
      - name: provisions_shortfall
        data_type: double
        description: >-
          The amount by which `provisions_held` falls short of `provisions`. In `all`, one lender's
          surplus covers another's gap.
      - name: capital_shortfall
        data_type: double
        description: The amount by which `capital_held` falls short of `economic_capital`.
      - name: shortfall_to_gdp
        data_type: double
        description: >-
          `provisions_shortfall` plus `capital_shortfall`, over the starting year's `nominal_gdp`.
      - name: provisions_lower
        data_type: double
        description: >-
          The lower end of the interval of `provisions`. {{ doc("interval_end") }}
      - name: provisions_upper
        data_type: double
        description: >-
          The upper end of the interval of `provisions`. {{ doc("interval_end") }}
      - name: gdp_year
        data_type: integer
        description: >-
          The year of `nominal_gdp`. It is the starting year in every scenario and horizon, since
          the book keeps its size too.
      - name: nominal_gdp
        data_type: double
        description: >-
          The starting year's GDP at current prices, from `macro`, in the unit of the statements.
          When `macro` lacks it, this column, `gdp_year` and every share of GDP are NULL.
      - name: provisions_to_gdp
        data_type: double
        description: >-
          `provisions` over `nominal_gdp`, as in Table 3 of Chan-Lau and others (2017).
      - name: economic_capital_to_gdp
        data_type: double
        description: >-
          `economic_capital` over `nominal_gdp`.
      - name: provisions_held_to_gdp
        data_type: double
        description: >-
          `provisions_held` over `nominal_gdp`.
      - name: capital_held_to_gdp
        data_type: double
        description: >-
          `capital_held` over `nominal_gdp`. It is all the lender's capital, whatever else that backs.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
