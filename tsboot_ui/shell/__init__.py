"""What every page shares: the frame, the state, cached work and controls."""
