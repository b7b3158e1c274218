"""Plan files and tables to a term, and a term back to a plan file."""
