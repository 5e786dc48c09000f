"""Says what changed between two published sets of results, and why the headlines moved."""
