"""A user's own objectives, crossover and mutation, as the search calls and checks them."""
