"""From lines to workers, their skills, and tools."""
