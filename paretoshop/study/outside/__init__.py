"""Runs that another program made, as entrants of a study."""
