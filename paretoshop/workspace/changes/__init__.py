"""A planner's changes. Each takes a context and a form, and returns the next state."""
