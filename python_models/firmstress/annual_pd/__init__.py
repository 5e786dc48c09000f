"""One-year probabilities of default (PDs) from a firm's financial indicators."""
