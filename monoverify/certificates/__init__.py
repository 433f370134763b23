"""The certificate format and its checker. Nothing here imports more than the standard library."""
