"""Tabu search for makespan and maximum tardiness, which set a deadline for each job."""
