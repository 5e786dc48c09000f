models:
  - name: input_loans
    description: A row per loan and reporting date, for all borrowers. Past-due labels need it.
    config: {access: protected}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - name: as_of
        data_type: date
        description: Required. The reporting date.
      - name: days_past_due
        data_type: integer
        description: Required. 0 when nothing is overdue, and empty when unknown.
      - {name: lender_id, data_type: varchar, description: '{{ doc("lender_id") }}'}
      - name: loan_id
        data_type: varchar
        description: The loan's identifier.
      - name: exposure
        data_type: double
        description: The amount owed, in the unit of the statements.
      - name: rating
        data_type: varchar
        description: The lender's rating of the loan.
      - name: interest_rate
        data_type: double
        description: The loan's annual rate, in percent.
      - name: originated_on
        data_type: date
        description: The day the loan was made.
      - name: maturity_months
        data_type: integer
        description: The loan's original term.
      - name: lgd
        data_type: double
        description: The share of the loan that a default would lose today, from 0 to 1.
      - name: collateral
        data_type: double
        description: The value of this loan's collateral. It is used where `lgd` is empty.
      - name: undrawn
        data_type: double
        description: What the borrower may still draw, beyond `exposure`.
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
