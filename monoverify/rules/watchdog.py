"""A time limit on users' code that works in any thread, and so in cluster workers too."""

import ctypes
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from monoverify.errors import InputError

_VARIABLE = "MONOVERIFY_RULE_SECONDS"
_deadlines: dict[int, float] = {}
_lock = threading.Lock()
_watching: set[int] = set()


class Overdue(BaseException):
    """Raised inside code that is past its time. It is no Exception, so that users' handlers let it through."""


def seconds_allowed() -> float:
    try:
        return float(os.environ.get(_VARIABLE, 10))
    except ValueError:
        raise InputError(f"{_VARIABLE} must be a number of seconds") from None


def overdue_message() -> str:
    return f"did not end within {seconds_allowed():g} s (set {_VARIABLE} to allow more)"


@contextmanager
def time_limit() -> Iterator[None]:
    """Raise Overdue in the block if it is still running when its time is up."""
    thread = threading.get_ident()
    with _lock:
        if os.getpid() not in _watching:
            _watching.add(os.getpid())
            threading.Thread(target=_watch, name="monoverify-watchdog", daemon=True).start()
        _deadlines[thread] = time.monotonic() + seconds_allowed()
    try:
        yield
    finally:
        with _lock:
            _deadlines.pop(thread, None)


def _watch() -> None:
    while True:
        time.sleep(0.1)
        with _lock:
            for thread, deadline in list(_deadlines.items()):
                if time.monotonic() > deadline:
                    _deadlines[thread] = time.monotonic() + 0.5
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(Overdue))
