"""Heuristics that build a good schedule from nothing: dispatching rules, and the shifting bottleneck."""
