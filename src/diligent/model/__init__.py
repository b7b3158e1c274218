"""What a student has, how a plan is scored, and what the planner answers."""
