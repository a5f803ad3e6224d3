"""A planner's folder of orders, standing data and plans, and all that the page does with it."""
