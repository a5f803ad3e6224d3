"""From lines to jobs: their orders, routes, durations and predecessors."""
