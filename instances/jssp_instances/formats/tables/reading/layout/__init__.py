"""From sheets to lines: where the tables stand, their columns' roles, and wide layouts."""
