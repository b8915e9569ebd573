"""The papers' tables and figures beside ours, for the page and for the command line."""
