"""One run of a variator and a selector, from the user's options to a checked result."""
