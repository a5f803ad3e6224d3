"""Reads a plan back from its folder: the schedule that was followed, and its progress."""
