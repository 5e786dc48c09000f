"""Bottom-up default analysis, after Chan-Lau and others (2017)."""
