"""The choice of prizes as a covering problem. The diagrams and the cuts both build on it."""
