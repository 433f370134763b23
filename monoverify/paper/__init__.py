"""The paper's claims, and the table of rules against axioms."""
