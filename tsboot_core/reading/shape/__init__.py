"""Where the table lies among the cells, and which way its series run."""
