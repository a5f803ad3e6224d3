"""Lower bounds, worked out from the shop alone, that rule targets out.

They take every operation at its shortest, and load a set of machines only with the operations
that can run nowhere else. They leave changeovers out of all times.
"""
