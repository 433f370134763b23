"""Writing certificates, and printing their checker. Nothing here imports more than the standard library."""
