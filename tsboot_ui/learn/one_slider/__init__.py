"""One slider, the block length, and all that it moves. It runs in the browser, on numbers made ahead."""
