"""Plain functions as statistics: how they are called, and what is found out by trying them."""
