"""A time limit on users' code that works in any thread, and so in cluster workers too."""

import ctypes
import os
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from monoverify.errors import InputError, MonoverifyError, RuleError, brief

_VARIABLE = "MONOVERIFY_RULE_SECONDS"
_deadlines: dict[int, float] = {}
_lock = threading.Lock()
_watching: set[int] = set()


class Overdue(BaseException):
    """Raised inside code that is past its time. It is no Exception, so that users' handlers let it through."""


def run_users_code(code: Callable[..., Any], *arguments: Any) -> Any:
    """Run it under the time limit, and turn whatever it raises into a RuleError that says where."""
    try:
        with time_limit():
            return code(*arguments)
    except MonoverifyError:
        raise
    except Overdue:
        raise RuleError(overdue_message()) from None
    except (Exception, SystemExit) as error:
        ours = str(Path(__file__).parents[1])
        frames = [f for f in traceback.extract_tb(error.__traceback__) if not f.filename.startswith(ours)]
        place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
        raise RuleError(f"raises {type(error).__name__}: {brief(error, 160)}{place}") from error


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
