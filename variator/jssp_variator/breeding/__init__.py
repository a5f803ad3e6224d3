"""From couples to scored offspring, on any number of threads."""
