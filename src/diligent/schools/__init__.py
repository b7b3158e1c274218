"""The ready-made schools: their files, and how a student's own rules lie over them."""
