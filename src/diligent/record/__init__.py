"""What is done with a student's record: loading it, updating it, and making a term of it."""
