"""What all else stands on: errors, files, limits, progress, text and workers."""
