"""The disjunctive graph of a schedule: its nodes, its arcs and its longest paths."""
