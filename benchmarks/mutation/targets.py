"""A file of tests/mutation/: what to mutate, the tests that must notice, and the survivors that are excused."""

import tomllib
from collections import Counter
from fnmatch import fnmatchcase
from pathlib import Path

from benchmarks.mutation.mutants import Mutant, mutants_of


class Target:
    def __init__(self, root: Path, path: Path) -> None:
        table = tomllib.loads(path.read_text(encoding="utf-8"))
        self.path = path
        elsewhere = _matches(root, table.get("except", []))
        self.files = [file for file in _matches(root, table["files"]) if file not in elsewhere]
        self.tests: list[str] = table["tests"]
        self.excused = _with_reasons(table.get("survivors", []), "mutants")
        self.unmutated = _with_reasons(table.get("unmutated", []), "scopes")
        every = [mutant for file in self.files for mutant in mutants_of(file)]
        seen = Counter[str]()
        for mutant in every:  # two files may have the same line in functions of the same name
            seen[mutant.name] += 1
            if seen[mutant.name] > 1:
                mutant.name += f" in {mutant.path.stem}"
        self._scopes = {mutant.scope for mutant in every}
        self.mutants: list[Mutant] = [
            mutant for mutant in every if not any(fnmatchcase(mutant.scope, pattern) for pattern in self.unmutated)
        ]

    def dangling(self) -> list[str]:
        """The entries that name nothing in today's code."""
        names = {mutant.name for mutant in self.mutants}
        unused = [pattern for pattern in self.unmutated if not any(fnmatchcase(x, pattern) for x in self._scopes)]
        return [name for name in self.excused if name not in names] + unused


def _matches(root: Path, patterns: list[str]) -> list[Path]:
    found = {pattern: sorted(root.glob(pattern)) for pattern in patterns}
    for pattern, paths in found.items():
        if not paths:
            raise ValueError(f"no file matches {pattern}")
    return list(dict.fromkeys(path for paths in found.values() for path in paths))


def _with_reasons(groups: list[dict], key: str) -> list[str]:
    for group in groups:
        if not group.get("reason", "").strip():
            raise ValueError(f"no reason is given for {group[key][0]}")
    return [name for group in groups for name in group[key]]
