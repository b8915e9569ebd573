"""One picture for each lesson."""
