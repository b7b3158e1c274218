"""Test data and tools for putting the contest problem on a judge."""
