"""Tabu search for sums over the jobs, such as weighted tardiness."""
