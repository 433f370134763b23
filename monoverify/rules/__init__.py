"""The built-in rounding rules, one file each."""
