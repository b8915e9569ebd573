"""Getting a series: reading, preparing, samples and simulated processes."""
