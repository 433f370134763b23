"""Trying each mutant on the tests that reach it, likeliest killer first, and remembering the outcomes."""

import hashlib
import inspect
import json
import shelve
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import accumulate
from pathlib import Path

import pytest

from benchmarks.mutation.mutants import Mutant
from benchmarks.mutation.running import Baseline, Runner
from benchmarks.mutation.targets import Target


def digest(texts: Iterable[str]) -> str:
    return hashlib.sha256(json.dumps(list(texts)).encode()).hexdigest()[:12]


def contents(paths: Iterable[Path]) -> str:
    return digest(hashlib.sha256(path.read_bytes()).hexdigest() for path in sorted(paths))


def wording(item: pytest.Item) -> str:
    function = getattr(item, "function", None)
    return digest([item.nodeid, inspect.getsource(function) if function else ""])


class Campaign:
    """An outcome is reused only if no source or test has changed since. With `quick`, older ones are trusted too:
    a kill stands, and a test that passed on a mutant is not run on it again unless the test's own text changed.
    A mutant then gets tests only until their usual CPU seconds reach `budget`, and the next run goes on from there.
    """

    def __init__(self, target: Target, runner: Runner, memory: shelve.Shelf, quick: bool, budget: float) -> None:
        self.runner, self.memory, self.quick, self.budget = runner, memory, quick, budget
        folders = [runner.root / name for name in ("monoverify", "tests", "examples", "benchmarks/mutation")]
        self.state = contents(path for x in folders for path in x.rglob("*") if path.suffix in (".py", ".json"))
        self.wordings = {test: wording(item) for test, item in runner.items.items()}
        self.seconds: dict[str, float] = {}
        self.reaching: dict[tuple[str, int], list[str]] = defaultdict(list)
        self.kills: dict[object, Counter[str]] = defaultdict(Counter)
        version = contents(target.files) if quick else self.state
        for test in runner.items:
            baseline = self._baseline(test, target.files, version)
            self.seconds[test] = baseline.seconds
            for path, lines in baseline.lines.items():
                for line in lines:
                    self.reaching[path, line].append(test)

    def _baseline(self, test: str, files: list[Path], version: str) -> Baseline:
        key, stamp = f"baseline {test}", (version, self.wordings[test])
        if self.memory.get(key, [None])[0] != stamp:
            self.memory[key] = stamp, self.runner.baseline(test, files)
        return self.memory[key][1]

    def killer(self, mutant: Mutant) -> str | None:
        state, killer, passed = self.memory.get(mutant.name, (None, None, set()))
        if state != self.state and not (self.quick and killer in self.seconds):
            passed = passed if self.quick else set()
            reaching = self.seconds if mutant.runs_on_import else self.reaching[str(mutant.path), mutant.line]
            tests = [test for test in reaching if self.wordings[test] not in passed]
            tests.sort(key=lambda test, last=killer: (test != last, self._cost(mutant, test)))
            spent = accumulate((self.seconds[test] for test in tests), initial=0)
            tests = [test for test, before in zip(tests, spent, strict=False) if before < self.budget]
            killer = self.runner.killer(mutant, {test: self.seconds[test] for test in tests})
            passed = set() if killer else passed | {self.wordings[test] for test in tests}
            self.memory[mutant.name] = None if self.quick else self.state, killer, passed
        if killer:
            self.kills[mutant.scope][killer] += 1
            self.kills[mutant.path][killer] += 1
        return killer

    def _cost(self, mutant: Mutant, test: str) -> float:
        """A test's time, discounted by how often it has killed in this function and in this file."""
        return self.seconds[test] / (1 + 20 * self.kills[mutant.scope][test] + self.kills[mutant.path][test])
