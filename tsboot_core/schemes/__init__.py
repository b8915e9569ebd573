"""Ways of resampling a series."""
