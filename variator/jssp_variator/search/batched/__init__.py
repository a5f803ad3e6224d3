"""Local search for a user's own objectives, of which nothing is known but their values."""
