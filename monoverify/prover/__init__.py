"""Proofs for all residues of one size. docs/proofs.md gives the argument."""
