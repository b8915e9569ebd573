"""What is estimated: each statistic's rows, value and influence series."""
