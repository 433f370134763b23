"""How long work reports its progress."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[str, float, float], None]
"""Called with what is being done, how much is done, and how much there is."""


def silent(task: str, done: float, total: float) -> None:
    """Report nothing."""
