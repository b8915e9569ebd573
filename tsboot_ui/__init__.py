"""The dashboard's figures, sentences, frame and state, the report and the command line."""
