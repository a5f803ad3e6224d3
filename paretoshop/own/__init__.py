"""A user's own code: loading it from a file, and sending it to other processes."""
