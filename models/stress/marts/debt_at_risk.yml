models:
  - name: debt_at_risk
    description: >-
      A row per scenario, year, sector and country. Debt with thin cover, that is with interest
      cover below `cover_threshold`. A scenario has the survivors of its headline projection.
    config: {meta: {grain: [scenario, year, sector, country]}}
    columns:
      - name: scenario
        data_type: varchar
        description: >-
          `observed` for history, or the scenario.
      - name: horizon
        data_type: integer
        description: Years into the scenario. NULL for history.
      - name: year
        data_type: integer
        description: The fiscal year.
      - name: sector
        data_type: varchar
        description: The sector, or `all`.
      - name: country
        data_type: varchar
        description: The country, `unknown`, or `all`.
      - name: firms
        data_type: bigint
        description: >-
          The number of firms, whatever their cover. In a scenario, it is the firms that the
          scenario starts from.
      - name: total_debt
        data_type: double
        description: The financial debt of all the firms, whatever their cover.
      - name: firms_at_risk
        data_type: bigint
        description: >-
          The firms with interest cover below `cover_threshold`. With draws it is
          `expected_firms_at_risk`, rounded.
      - name: debt_at_risk
        data_type: double
        description: The financial debt of the firms with interest cover below `cover_threshold`.
      - name: share_of_debt_at_risk
        data_type: double
        description: >-
          The share of debt with interest cover below `cover_threshold`, among the firms whose cover
          is known.
      - name: share_of_debt_covered
        data_type: double
        description: The share of all debt that is owed by firms whose interest cover is known.
      - name: firms_at_risk_with_cash
        data_type: bigint
        description: >-
          `expected_firms_at_risk_with_cash`, rounded. {{ doc("cover_with_cash") }}
      - name: debt_at_risk_with_cash
        data_type: double
        description: >-
          The financial debt of the firms whose cover is thin even with cash.
          {{ doc("cover_with_cash") }}
      - name: share_of_debt_at_risk_with_cash
        data_type: double
        description: >-
          The share of debt whose cover is thin even with cash, among the firms for which that is
          known. {{ doc("cover_with_cash") }}
      - name: share_of_debt_covered_with_cash
        data_type: double
        description: >-
          The share of all debt whose cover with cash is known. {{ doc("cover_with_cash") }}
      - name: share_of_debt_at_assumed_rate
        data_type: double
        description: The share of debt whose interest is simulated at `assumed_interest_rate`.
      - {name: projection, data_type: varchar, description: '{{ doc("projection") }}'}
      - name: expected_firms_at_risk
        data_type: double
        description: >-
          The firms with interest cover below `cover_threshold`, averaged over draws where there are
          any.
      - name: expected_firms_at_risk_with_cash
        data_type: double
        description: >-
          The firms whose cover is thin even with cash, averaged over draws where there are any.
          {{ doc("cover_with_cash") }}
      - name: firms_with_known_cover
        data_type: bigint
        description: >-
          The firms that `firms_at_risk` is out of. The rest report no operating profit or no
          financial costs, so their cover cannot be judged.
      - name: firms_with_known_cover_and_debt
        data_type: bigint
        description: >-
          The firms whose interest cover is known and that report their debt. They are the firms in
          the shares of debt.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
