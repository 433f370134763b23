"""Results as files: pictures, a self-contained HTML page, and CSV."""
