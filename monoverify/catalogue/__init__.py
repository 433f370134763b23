"""The built-in rules by name, and finding one from what a user wrote."""
