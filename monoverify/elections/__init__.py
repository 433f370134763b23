"""Real elections: tables in, seat laws, audits and draws."""
