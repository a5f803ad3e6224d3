"""What the cells mean: where the tables stand, and the role of each column."""
