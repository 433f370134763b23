"""The built-in apportionment methods that no rounding rule induces, one file each."""
