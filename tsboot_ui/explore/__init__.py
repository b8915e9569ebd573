"""The pages that look at the data, and behind an answer."""
