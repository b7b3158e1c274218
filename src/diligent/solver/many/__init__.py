"""The search over prizes for real terms, which have far too many sets of prizes to list."""
