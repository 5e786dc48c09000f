name: lenders
meta:
  show: [source_file, source_row, lender_id]
  derived:
    smaller_buffer: least(provisions, capital)
expectations:
  - type: expect_column_values_to_be_unique
    kwargs: {column: lender_id}
    severity: critical
    meta:
      name: listed_once
      reason: A lender has two different rows.
      remedy: Keep one row per lender.
      owner: the data team

  - type: expect_column_values_to_be_between
    kwargs: {column: smaller_buffer, min_value: 0}
    severity: warning
    meta:
      name: buffers_are_not_negative
      reason: Provisions or capital are negative.
      remedy: Give provisions as a positive amount.
      owner: the data team

  - type: expect_column_values_to_be_between
    kwargs: {column: risk_weighted_assets, min_value: 0, strict_min: true}
    severity: critical
    meta:
      name: assets_are_positive
      reason: Without positive risk-weighted assets there is no capital ratio.
      remedy: Correct risk_weighted_assets, or leave it empty.
      owner: the data team
      show: [risk_weighted_assets]

  - type: expect_column_values_to_be_between
    kwargs: {column: capital_requirement, min_value: 0, max_value: 100}
    severity: critical
    meta:
      name: requirement_is_a_ratio
      reason: The capital requirement is no share of risk-weighted assets.
      remedy: Write it as 0.105 or 10.5%, and not as an amount.
      owner: the data team
      show: [capital_requirement]

  - type: expect_column_values_to_be_between
    kwargs: {column: fixed_risk_weight, min_value: 0, max_value: 12.5, strict_min: true}
    severity: critical
    meta:
      name: weight_is_a_fraction
      reason: A fixed risk weight must be above 0, and at most 1,250%.
      remedy: Write it as 1 or 100%.
      owner: the data team
      show: [fixed_risk_weight]
