"""The text layouts in which benchmark shops are published."""
