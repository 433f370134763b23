"""The command line."""

import argparse
import runpy
import sys

from monoverify.checker.refusals import FILE_LIMIT, Malformed, Rejected
from monoverify.checker.verifying import verify


def main() -> int:
    parser = argparse.ArgumentParser(description="Recheck monoverify certificates.")
    parser.add_argument("files", nargs="+", metavar="CERTIFICATE")
    parser.add_argument("--rule", metavar="FILE.py:NAME", help="run this rule for certificates about a user's rule")
    arguments, status, users_rule = parser.parse_args(), 0, None
    if arguments.rule:
        path, _, name = arguments.rule.removesuffix("-shuffled").rpartition(":")
        try:
            users_rule = runpy.run_path(path)[name]
        except Exception as error:
            parser.exit(2, f"error: cannot load the rule: {error!r}\n")
    for path in arguments.files:
        try:
            with open(path, "rb") as file:
                line, code = "VALID: " + verify(file.read(FILE_LIMIT + 1), users_rule), 0
        except Rejected as error:
            line, code = f"REJECTED: {error}", 1
        except (Malformed, OSError) as error:
            line, code = f"error: {error}", 2
        print(ascii(f"{path}: {line}")[1:-1], file=sys.stderr if code == 2 else sys.stdout)
        status = max(status, code)
    return status


if __name__ == "__main__":
    sys.exit(main())
