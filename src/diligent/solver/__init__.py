"""The optimiser behind every command. It sees whole numbers only, never files, marks or hours.

docs/algorithm.md defines the words used here, and works through an example.
"""
