"""The monthly PD of Burova, Penikas and Popova (2020), from a credit registry."""
