"""Rechecking certificates, and printing their checker as one file."""
