"""A synthetic economy with known parameters, written as ordinary input files."""
