"""Quicker ways to what a built-in definition gives. Each is tested against that definition."""
