"""What a rule is and how it is run: definitions, procedures, laws, verdicts, and users' code."""
