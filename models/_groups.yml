# A group for each capability, in the order in which data flows.
groups:
  - {name: run, owner: &owner {name: firmstress}}
  - {name: intake, owner: *owner}
  - {name: quality, owner: *owner}
  - {name: firms, owner: *owner}
  - {name: early_warning, owner: *owner}
  - {name: annual_pd, owner: *owner}
  - {name: hazard, owner: *owner}
  - {name: monthly_pd, owner: *owner}
  - {name: scenario, owner: *owner}
  - {name: term_structure, owner: *owner}
  - {name: stress, owner: *owner}
  - {name: capital, owner: *owner}
  - {name: results, owner: *owner}
