"""The plan file: a record of the student as TOML, and back."""
