"""What a cell says: a number, a date, a word."""
