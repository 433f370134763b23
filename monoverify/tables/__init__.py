"""Votes from a table as people save it. Where two readings are possible, the error names the flag."""

from monoverify.tables.options import Reading, TableOptions
from monoverify.tables.reader import load, read_votes

__all__ = ["Reading", "TableOptions", "load", "read_votes"]
