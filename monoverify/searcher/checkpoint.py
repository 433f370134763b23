"""Which batches of a search are finished, kept in a file that is replaced in one step."""

from __future__ import annotations

import hashlib
import json
import os
from dataclasses import dataclass, field
from typing import Any

from monoverify.display import Json
from monoverify.errors import InputError
from monoverify.files import FilePath, read_limited, write_atomically
from monoverify.rules.base import Rule
from monoverify.searcher.trials import Instance

FORMAT, VERSION = "monoverify-checkpoint", 1
FILE_LIMIT = 1_000_000
BATCH_LIMIT = 10**7


def fingerprint(rule: Rule) -> str:
    """The rule's name and, for a user's rule, a digest of its source, so that an edited rule is refused."""
    if rule.is_builtin:
        return rule.name
    code = getattr(rule.definition, "__code__", None)
    source = b"" if code is None else code.co_code
    if code is not None and os.path.isfile(code.co_filename):
        source = read_limited(code.co_filename, 100 * FILE_LIMIT)
    return f"{rule.name} {hashlib.sha256(source).hexdigest()[:16]}"


@dataclass
class Checkpoint:
    """Every batch below `frontier` is finished, and so are those in `ahead`."""

    path: FilePath | None
    search: Json
    frontier: int = 0
    ahead: set[int] = field(default_factory=set)
    found: tuple[int, int, Instance] | None = None
    """The earliest find so far: its batch, its trial in that batch, and the instance."""

    def is_finished(self, number: int) -> bool:
        return number < self.frontier or number in self.ahead

    def finish(self, number: int, trial: int, instance: Instance | None) -> None:
        self.ahead.add(number)
        while self.frontier in self.ahead:
            self.ahead.remove(self.frontier)
            self.frontier += 1
        if instance is not None and (self.found is None or number < self.found[0]):
            self.found = number, trial, instance
        self.write()

    def write(self) -> None:
        if self.path is not None:
            state = {"frontier": self.frontier, "ahead": sorted(self.ahead), "found": self.found}
            head = {"format": FORMAT, "version": VERSION, "search": self.search}
            write_atomically(self.path, json.dumps(head | state) + "\n")

    @classmethod
    def open(cls, path: FilePath | None, search: Json) -> Checkpoint:
        """The state in the file if there is one. A file about anything else is refused and left as it is."""
        if path is None or not os.path.exists(path):
            fresh = cls(path, search)
            fresh.write()
            return fresh
        data = read_limited(path, FILE_LIMIT)
        try:
            saved = json.loads(data)
            if saved["format"] != FORMAT:
                raise ValueError
            if (version := _count(saved["version"])) != VERSION:
                raise InputError(f"{path} has checkpoint version {version}; this monoverify reads version {VERSION}")
            for key, value in search.items():
                if saved["search"][key] != value:
                    raise InputError(f"{path} is the checkpoint of another search: its {key} is different")
            found = None
            if saved["found"] is not None:
                number, trial, (before, after, house) = saved["found"]
                if not 0 < len(before) == len(after) <= 100:
                    raise ValueError
                instance = Instance(tuple(map(_count, before)), tuple(map(_count, after)), _count(house))
                found = _count(number, BATCH_LIMIT), _count(trial), instance
            ahead = {_count(number, BATCH_LIMIT) for number in saved["ahead"]}
            return cls(path, search, _count(saved["frontier"], BATCH_LIMIT), ahead, found)
        except InputError:
            raise
        except (ValueError, KeyError, TypeError, RecursionError):
            raise InputError(f"{path} is not a monoverify checkpoint, or is damaged") from None


def _count(value: Any, most: int = 10**30) -> int:
    if type(value) is not int or not 0 <= value <= most:
        raise ValueError
    return value
