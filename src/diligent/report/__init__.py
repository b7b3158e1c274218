"""Plans as terminal text, JSON or a page."""
