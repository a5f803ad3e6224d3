"""Exact numbers, lengths of time, dates, working hours, and the clocks that count them."""
