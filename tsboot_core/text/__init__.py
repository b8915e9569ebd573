"""Words and dates as people write them, in a file or in a pandas index, and the phrases of messages."""
