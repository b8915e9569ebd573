"""What each column is for: time, group or values."""
