"""Telling whether a rule is still the one that a checkpoint is about."""

from __future__ import annotations

import hashlib
import os
from dataclasses import dataclass, field

from monoverify.model.rule import Rule
from monoverify.searcher.ingredients import files_of, values_of
from monoverify.searcher.probes import Behaviour, observe
from monoverify.support.files import read_limited
from monoverify.support.progress import Progress

_SOURCE_LIMIT = 100_000_000


def fingerprint(rule: Rule) -> str:
    """The rule's name and, for a user's rule, a digest of the file or else the bytecode that defines it."""
    if rule.is_builtin:
        return rule.name
    code = getattr(rule.definition, "__code__", None)
    source = b"" if code is None else code.co_code
    if code is not None and os.path.isfile(code.co_filename):
        source = read_limited(code.co_filename, _SOURCE_LIMIT)
    return f"{rule.name} {hashlib.sha256(source).hexdigest()[:16]}"


@dataclass
class Identity:
    """Digests of what a user's rule is made of, and of what it does at each size that has been searched."""

    files: dict[str, str]
    values: dict[str, str]
    behaviour: dict[tuple[int, int], Behaviour] = field(default_factory=dict)

    @classmethod
    def of(cls, rule: Rule) -> Identity:
        return cls(files_of(rule), values_of(rule))

    def cover(self, rule: Rule, n: int, k: int) -> None:
        if (n, k) not in self.behaviour:
            self.behaviour[n, k] = observe(rule, n, k)

    def forget_state(self, rule: Rule) -> None:
        """A value that changes while the rule runs is a cache or a counter, and does not identify it."""
        now = values_of(rule)
        self.values = {name: digest for name, digest in self.values.items() if now.get(name) == digest}

    def change_in(self, rule: Rule, progress: Progress) -> str | None:
        """The first thing in which the rule differs from the one described, if any."""
        now = Identity.of(rule)
        for old, new in (self.files, now.files), (self.values, now.values):
            for name, digest in old.items():
                if new.get(name, digest) != digest:
                    return f"{name.removeprefix(f'{rule.name}.').removeprefix('definition.')} has changed"
        for done, ((n, k), behaviour) in enumerate(self.behaviour.items()):
            progress("comparing the rule with the checkpoint's", done, len(self.behaviour))
            if observe(rule, n, k, behaviour.probes) != behaviour:
                return f"it gives other probabilities at n = {n}, k = {k}"
        return None
