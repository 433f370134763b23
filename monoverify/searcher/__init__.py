"""Searching for counterexamples. Floats propose; every find is confirmed in exact arithmetic."""
