"""Seeing that a user's function has a law at all: its only randomness must be `choose`."""

import random
import sys
from collections.abc import Callable
from typing import TypeVar

Law = TypeVar("Law")

_REPEATS_IF_RANDOM = 30


def same_each_time(compute: Callable[[], Law]) -> Law | None:
    """The law, or None if two runs differ.

    A coin that breaks a tie falls the same way twice half of the time. So a function that is seen to draw from the
    shared generator of `random` or of numpy is run many times.
    """
    first, generators = compute(), _generators()
    if compute() != first:
        return None
    repeats = _REPEATS_IF_RANDOM if _generators() != generators else 0
    return first if all(compute() == first for _ in range(repeats)) else None


def _generators() -> object:
    if (numpy_random := sys.modules.get("numpy.random")) is None:
        return random.getstate()
    _, key, *position = numpy_random.get_state()
    return random.getstate(), key.tobytes(), position
