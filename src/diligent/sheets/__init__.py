"""Turns bytes into grids of text, and back. This package knows nothing of students."""
