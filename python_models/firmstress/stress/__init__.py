"""The balance-sheet simulation of Cuesta-Mora and Gómez (2025), and the regressions behind it."""
