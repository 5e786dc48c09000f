"""Generated scenarios, the credit cycle, and the equations that carry a scenario to firms."""
