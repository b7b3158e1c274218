"""Finds the table in text that was copied from a PDF or a web page, and has lost its cells."""
