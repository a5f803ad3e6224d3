"""Heuristics that build a schedule from nothing: dispatching rules and the shifting bottleneck."""
