"""The moves that local searches choose among: listing them, making them and forbidding them."""
