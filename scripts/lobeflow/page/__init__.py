"""The report's HTML page, which needs no other file."""
