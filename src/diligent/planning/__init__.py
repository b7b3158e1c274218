"""A term through the solver to a plan, its advice and its curve."""
