"""Exact numbers, enclosures, labelled parties, residues and quotas."""
