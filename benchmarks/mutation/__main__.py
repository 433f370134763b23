"""python -m benchmarks.mutation [PATH...]: see docs/mutation.md."""

import argparse
import importlib
import json
import os
import pkgutil
import shelve
import sys
import tempfile
from contextlib import suppress
from itertools import groupby
from math import inf
from pathlib import Path

import pytest

from benchmarks.mutation.campaign import Campaign, digest
from benchmarks.mutation.mutants import Mutant
from benchmarks.mutation.running import Broken, Runner, with_collected
from benchmarks.mutation.targets import Target


def import_everything(root: Path) -> None:
    """Once, so that no fork has to."""
    sys.path.insert(0, str(root))
    for module in pkgutil.walk_packages([str(root / "monoverify")], "monoverify."):
        if not module.name.endswith("__main__"):
            with suppress(ModuleNotFoundError):  # an extra that is not installed
                importlib.import_module(module.name)


def shown(mutant: Mutant) -> str:
    """As a line to paste into a list of survivors."""
    return f"{json.dumps(mutant.name, ensure_ascii=False)},  # {mutant.path.name}:{mutant.line}"


def count_faults(target: Target, mutants: list[Mutant], campaign: Campaign) -> int:
    faults = 0
    for path, group in groupby(mutants, lambda mutant: mutant.path):
        killed = excused = survived = 0
        for mutant in group:
            is_listed = mutant.name in target.excused
            killer = None if is_listed and campaign.quick else campaign.killer(mutant)
            if killer:
                killed += 1
            elif is_listed:
                excused += 1
            else:
                survived += 1
                print(f"SURVIVED {shown(mutant)}")
            if killer and is_listed:
                faults += 1
                print(f"STALE, killed by {killer}: {shown(mutant)}")
        print(f"{path.relative_to(campaign.runner.root)}: {killed} killed, {excused} excused, {survived} survived")
        faults += survived
    return faults


def try_mutants(root: Path, target: Target, mutants: list[Mutant], quick: bool, budget: float) -> int:
    def work(items: dict[str, pytest.Item]) -> None:
        campaign = Campaign(target, Runner(root, target.tests, items, Path(scratch)), memory, quick, budget)
        faults.append(count_faults(target, mutants, campaign))

    faults: list[int] = []
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "monoverify-mutation"
    cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, shelve.open(str(cache / digest([str(target.path)]))) as memory:
        os.environ["HYPOTHESIS_STORAGE_DIRECTORY"] = str(cache / "hypothesis")
        with_collected(root, target.tests, Path(scratch), work)
    return sum(faults)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mutation", description="Look for untested code.")
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH", help="only these source files or folders")
    parser.add_argument("--only", default="", metavar="TEXT", help="only the mutants with this text in their name")
    parser.add_argument("--quick", action="store_true", help="try only unexcused survivors, on new or changed tests")
    parser.add_argument("--seconds", type=float, default=inf, help="as --quick, with so much test time for a mutant")
    parser.add_argument("--list", action="store_true", help="print the mutants, and run nothing")
    arguments, root = parser.parse_args(), Path.cwd()
    wanted = [path.resolve() for path in arguments.paths] or [root]
    faults = tried = 0
    for path in sorted(root.glob("tests/mutation/*.toml")):
        target = Target(root, path)
        mutants = [x for x in target.mutants if any(map(x.path.is_relative_to, wanted)) and arguments.only in x.name]
        tried += len(mutants)
        if arguments.list:
            print(*map(shown, mutants), sep="\n")
        elif mutants:
            for entry in target.dangling():
                faults += 1
                print(f"STALE, not in the code: {entry}")
            import_everything(root)
            faults += try_mutants(root, target, mutants, arguments.quick or arguments.seconds < inf, arguments.seconds)
    if not tried:
        parser.error("no mutant matches; tests/mutation/ lists the files that are mutated")
    return 1 if faults else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Broken, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        print("interrupted; the same command goes on from here", file=sys.stderr)
        sys.exit(130)
