"""The lessons, the coverage lab and the papers."""
