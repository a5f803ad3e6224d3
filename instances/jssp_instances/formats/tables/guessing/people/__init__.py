"""Guesses what the tables say of people and tools, once the machines are known."""
