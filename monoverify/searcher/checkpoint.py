"""Which batches of a search are finished, kept in a file that is replaced in one step."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass, field
from typing import Any

from monoverify.searcher import probes
from monoverify.searcher.identity import Identity
from monoverify.searcher.plan import PARTIES_LIMIT, Batch
from monoverify.searcher.trials import Instance, Judge
from monoverify.support.display import Json
from monoverify.support.errors import InputError
from monoverify.support.files import FilePath, is_stream, read_limited, require_writable, write_atomically
from monoverify.support.progress import Progress
from monoverify.support.protection import protect

FORMAT, VERSION = "monoverify-checkpoint", 2
FILE_LIMIT = 1_000_000
BATCH_LIMIT = 10**7


@dataclass
class Checkpoint:
    """Every batch below `frontier` is finished, and so are those in `ahead`."""

    path: FilePath | None
    search: Json
    judge: Judge
    frontier: int = 0
    ahead: set[int] = field(default_factory=set)
    found: tuple[int, int, Instance] | None = None
    """The earliest find so far: its batch, its trial in that batch, and the instance."""
    identity: Identity | None = None
    """None for a built-in rule, which its name identifies."""
    note: str | None = None
    """What the user should know about the file that was opened."""
    _written: str | None = None

    def is_finished(self, number: int) -> bool:
        return number < self.frontier or number in self.ahead

    def finish(self, batch: Batch) -> None:
        if self.identity is not None and self.found is None:  # a find vouches for itself
            self.identity.cover(self.judge.rule, batch.n, batch.k)
        self.ahead.add(batch.number)
        while self.frontier in self.ahead:
            self.ahead.remove(self.frontier)
            self.frontier += 1

    def write(self) -> None:
        """Bring the file up to date, if anything has changed since it was opened or last written."""
        if self.path is None:
            return
        if self.identity is not None:
            self.identity.forget_state(self.judge.rule)
        if (text := self._text()) != self._written:
            write_atomically(self.path, text, may_be_input=True)
            self._written = text

    def _text(self) -> str:
        head = {"format": FORMAT, "version": VERSION, "search": self.search}
        state = {"frontier": self.frontier, "ahead": sorted(self.ahead), "found": self.found}
        identity = {"identity": None if self.identity is None else _identity_json(self.identity)}
        return json.dumps(head | state | identity) + "\n"

    @classmethod
    def open(cls, path: FilePath | None, search: Json, judge: Judge, progress: Progress) -> Checkpoint:
        """The state in the file if there is one. A file about anything else is refused and left as it is."""
        state = cls(path, search, judge)
        if path is None:
            return state
        require_writable(path, may_be_input=True)
        if is_stream(path):
            raise InputError(f"cannot keep a checkpoint in {path}: it must be a file of its own")
        if os.path.exists(path):
            state._resume(path, progress)
        else:
            state.identity = None if judge.rule.is_builtin else Identity.of(judge.rule)
            state.write()
        protect(path, "the search's checkpoint")
        return state

    def _resume(self, path: FilePath, progress: Progress) -> None:
        self._read(path)
        if self.identity is not None and (change := self.identity.change_in(self.judge.rule, progress)):
            raise InputError(
                f"{path} is the checkpoint of another search: its rule is different, since {change}; "
                "name a new checkpoint to start over"
            )
        if self.identity is None and not self.judge.rule.is_builtin:
            self._migrate()
        if self.found is not None and self.judge.confirm(self.found[2]) is None:
            raise InputError(f"{path} records a counterexample that is not one under this rule")
        self._written = self._text()

    def _migrate(self) -> None:
        """Version 1 knew a user's rule only by one file, so it cannot vouch that a batch is free of violations."""
        self.identity = Identity.of(self.judge.rule)
        doubt = f"{self.path} was a version 1 checkpoint, which cannot show that your rule is unchanged"
        if self.found is not None:
            self.note = f"{doubt}. Its counterexample was confirmed afresh; only the count of trials rests on it."
        elif finished := self.frontier + len(self.ahead):
            self.note = f"{doubt}. The search starts over; finished batches set aside: {finished:,}."
            self.frontier, self.ahead = 0, set()

    def _read(self, path: FilePath) -> None:
        data = read_limited(path, FILE_LIMIT)
        try:
            saved = json.loads(data)
            if saved["format"] != FORMAT:
                raise ValueError
            if not 1 <= (version := _count(saved["version"])) <= VERSION:
                raise InputError(f"{path} has checkpoint version {version}; this monoverify reads 1 to {VERSION}")
            for key, value in self.search.items():
                if saved["search"][key] != value:
                    raise InputError(f"{path} is the checkpoint of another search: its {key} is different")
            if saved["found"] is not None:
                number, trial, (before, after, house) = saved["found"]
                if not 0 < len(before) == len(after) <= PARTIES_LIMIT:
                    raise ValueError
                instance = Instance(tuple(map(_count, before)), tuple(map(_count, after)), _count(house))
                self.found = _count(number, BATCH_LIMIT), _count(trial), instance
            self.frontier = _count(saved["frontier"], BATCH_LIMIT)
            self.ahead = {_count(number, BATCH_LIMIT) for number in saved["ahead"]}
            if version > 1 and not self.judge.rule.is_builtin:
                self.identity = _read_identity(saved["identity"])
        except InputError:
            raise
        except (ValueError, KeyError, TypeError, RecursionError):
            raise InputError(f"{path} is not a monoverify checkpoint, or is damaged") from None


def _identity_json(identity: Identity) -> Json:
    behaviour = [{"n": n, "k": k} | seen._asdict() for (n, k), seen in identity.behaviour.items()]
    return {"files": identity.files, "values": identity.values, "behaviour": behaviour}


def _read_identity(saved: Any) -> Identity:
    identity = Identity({**saved["files"]}, {**saved["values"]})
    for size in saved["behaviour"]:
        n, k = _count(size["n"], PARTIES_LIMIT), _count(size["k"])
        if not 0 < k < n:
            raise ValueError
        identity.behaviour[n, k] = probes.Behaviour(_count(size["probes"], probes.MOST), size["digest"])
    return identity


def _count(value: Any, most: int = 10**30) -> int:
    if type(value) is not int or not 0 <= value <= most:
        raise ValueError
    return value
