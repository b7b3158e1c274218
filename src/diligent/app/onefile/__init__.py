"""Builds what one HTML file needs in order to run this package in a browser, offline."""

from diligent.app.onefile.runtime import Runtime, embedded

__all__ = ["Runtime", "embedded"]
