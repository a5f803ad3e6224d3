"""The machines, people and calendars as tables of text, and the planner's edits to them."""
