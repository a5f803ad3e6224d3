"""What a shop is: its jobs and machines, and the rules that a schedule must keep."""
