"""A report as a PowerPoint file, whose charts can be edited."""
