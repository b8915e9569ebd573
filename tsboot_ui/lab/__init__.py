"""The Coverage lab."""
