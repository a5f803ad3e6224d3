"""The local search of a shop with workers or tools: taking operations out and putting them back."""
