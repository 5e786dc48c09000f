selectors:
  - name: inputs
    description: Reads and checks the inputs, writes the quality reports, and stops.
    definition:
      method: fqn
      value: staging_gate
      parents: true
      indirect_selection: cautious
