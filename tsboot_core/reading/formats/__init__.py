"""Each kind of file, brought to cells of text."""
