# The copy that came with firmstress 0.1.0.
packages:
  - local: "PACKAGE"
