"""The axioms, each one object, and checking them on an instance."""
