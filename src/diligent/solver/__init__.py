"""The optimiser behind every command. It sees whole numbers only, never files, marks or hours.

docs/dev/algorithm.md defines the words used here, and works through an example.
"""
