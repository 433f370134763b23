"""Rounding rules as sampling designs."""
