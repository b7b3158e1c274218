"""The one optimiser. Whole numbers only; it knows nothing of files, marks or hours."""
