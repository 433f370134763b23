"""Reading within a size limit, and writing a file whole or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from monoverify.errors import InputError, LimitError

FilePath = str | os.PathLike[str]


def read_limited(path: FilePath, limit: int) -> bytes:
    """The file's bytes, refused if there are more than `limit`."""
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > limit:
        raise LimitError(f"{path} is over the limit of {limit:,} bytes")
    return data


def require_writable(path: FilePath) -> None:
    """Refuse, before any long work, a destination that plainly cannot be written."""
    if os.path.isdir(path) or not os.fspath(path):
        raise InputError(f"cannot write '{path}': it is a folder")
    if not os.path.isdir(Path(path).parent):
        raise InputError(f"cannot write {path}: there is no folder {Path(path).parent}")


def write_atomically(path: FilePath, content: str | bytes) -> None:
    """Replace the file in one step, so that a failure or a kill leaves the old one intact."""
    require_writable(path)
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write {path}: {getattr(error, 'strerror', None) or error}") from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".monoverify-{secrets.token_hex(6)}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
