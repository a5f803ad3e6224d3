"""A schedule, its times, its objectives, and the checker that shares no code with the search."""
