"""Standard output and error that remember a failure, so that it costs no work and is no verdict's status."""

import io
import os
from typing import Any, TextIO


class Outlet(io.RawIOBase):
    """Passes bytes on until that fails, and drops them from then on."""

    def __init__(self, raw: Any) -> None:
        self._raw = raw
        self.failure: OSError | None = None

    def write(self, data: Any) -> Any:
        if self.failure is None:
            try:
                return self._raw.write(data)
            except OSError as error:
                self.failure = error
        return len(data)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return int(self._raw.fileno())

    def isatty(self) -> bool:
        return bool(self._raw.isatty())


def watched(stream: TextIO | None, descriptor: int) -> tuple[TextIO, Outlet]:
    """A stream to use in place of this one, which is None if it was closed, and the outlet under it."""
    if stream is None:
        # Writing to the stand-in fails too, but no file that is opened later can take the descriptor.
        os.dup2(os.open(os.devnull, os.O_RDONLY), descriptor)
        os.set_inheritable(descriptor, True)
        outlet, encoding = Outlet(io.FileIO(descriptor, "w", closefd=False)), "utf-8"
    else:
        outlet, encoding = Outlet(getattr(stream.buffer, "raw", stream.buffer)), stream.encoding
    return io.TextIOWrapper(io.BufferedWriter(outlet), encoding, "backslashreplace", line_buffering=True), outlet
