"""Packs this package with Python itself, to run in a browser: as a site, or as one file."""
