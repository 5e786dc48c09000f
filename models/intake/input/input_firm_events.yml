models:
  - name: input_firm_events
    description: >-
      A row per event. Insolvency labels need it. A firm with no event is taken to have had none.
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - name: event_date
        data_type: date
        description: Required. The day of the event.
      - name: event
        data_type: varchar
        description: Required. `insolvency`, `recovery` or `other_exit`.
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
