"""From tables whose columns have their roles to jobs and machines."""
