"""The command line."""

import argparse
import runpy
import sys
from contextlib import redirect_stdout
from pathlib import Path
from types import SimpleNamespace

from monoverify.checker.refusals import FILE_LIMIT, Malformed, Rejected
from monoverify.checker.verifying import verify


def rule_in_file(named: str) -> object:
    """The rule for file.py:name, or for file.py:name-shuffled. It may import what lies beside its file."""
    path, _, name = named.removesuffix("-shuffled").rpartition(":")
    standard = [entry for entry in sys.path if entry.startswith(sys.base_prefix) and "-packages" not in entry]
    sys.path[:0] = [*standard, str(Path(path).resolve().parent)]  # as in the engine, before installed libraries
    found = runpy.run_path(path)[name]
    return SimpleNamespace(
        definition=getattr(found, "definition", found),
        skip_zeros=getattr(found, "skip_zeros", False),
        is_shuffled=named.endswith("-shuffled") or getattr(found, "is_shuffled", False),
    )


def main() -> int:
    parser = argparse.ArgumentParser(description="Recheck monoverify certificates.")
    parser.add_argument("files", nargs="+", metavar="CERTIFICATE")
    parser.add_argument("--rule", metavar="FILE.py:NAME", help="run this rule for certificates about a user's rule")
    arguments, status, users_rule = parser.parse_args(), 0, None
    if arguments.rule:
        try:
            with redirect_stdout(sys.stderr):
                users_rule = rule_in_file(arguments.rule)
        except (Exception, SystemExit) as error:
            parser.exit(2, f"error: cannot load the rule: {error!r}\n")
    for path in arguments.files:
        try:
            with open(path, "rb") as file, redirect_stdout(sys.stderr):
                line, code = "VALID: " + verify(file.read(FILE_LIMIT + 1), users_rule), 0
        except Rejected as error:
            line, code = f"REJECTED: {error}", 1
        except (Malformed, OSError) as error:
            line, code = f"error: {error}", 2
        line = line.replace("×", "x").replace("³", "^3")
        print(ascii(f"{path}: {line}")[1:-1], file=sys.stderr if code == 2 else sys.stdout)
        status = max(status, code)
    return status


if __name__ == "__main__":
    sys.exit(main())
