"""What each screen is sent, as JSON data."""
