"""Building schedules by priorities, and learning those of whole jobs from the schedules built."""
