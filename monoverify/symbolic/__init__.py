"""Rules run on symbols: regions of residues, rational functions on them, and the signs of polynomials."""
