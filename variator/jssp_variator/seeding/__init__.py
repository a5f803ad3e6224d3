"""Heuristics that build a good schedule from nothing: dispatching, and the shifting bottleneck."""
