"""Rounding rules: one file a rule, beside the protocol that they share with users' rules."""
