"""The sampling distribution of a weighted sum of the data, such as a slope, a step or a coefficient."""
