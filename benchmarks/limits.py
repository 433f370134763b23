"""python -m benchmarks.limits: each main command at its usual size, at ten times that, and just past its limit.

Every run is a whole process under a cap of 1 GB on its address space.
"""

import io
import json
import os
import resource
import shlex
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.jobs import election, residues

CAP = 10**9
REFUSAL_SECONDS = 3
"""Enough to read the largest file, which must be done before it can be refused."""


def vector(n: int, digits: int = 6) -> str:
    return ",".join(map(str, residues(n, n // 2, digits)))


def votes_file(n: int) -> str:
    votes, house, members = election(n)
    rows = (f"P{i},{x},{x + (i < members) * x // 50}\n" for i, x in enumerate(votes))
    Path(f"{n}.csv").write_text("party,old,new\n" + "".join(rows))
    return f"{n}.csv --house {house}"


def long_name_file(n: int, length: int) -> str:
    """Like `votes_file`, but the first party has a name of this length."""
    _, flags = votes_file(n).split(" ", 1)
    Path(name := f"{n}-{length}.csv").write_text(Path(f"{n}.csv").read_text().replace("P0,", "N" * length + ","))
    return f"{name} {flags}"


def long_heading_file(columns: int) -> str:
    """One heading of 130,000 characters over a group of so many columns."""
    rows = ["party", "N" * 130_000], ["", *["votes", "share"] * (columns // 2)], ["A", *["7"] * columns]
    Path(name := f"heading-{columns}.csv").write_text("\n".join(map(",".join, rows)))
    return name


def wide_file(n: int, kind: str) -> str:
    """One row of votes, with a column for each party."""
    votes, path = {f"P{i}": 1000 + i for i in range(n)}, Path(f"wide-{n}.{kind}")
    if kind == "xlsx":
        write_wide_workbook(votes, path)
    elif kind == "json":
        path.write_text(json.dumps([votes]))
    else:
        path.write_text(",".join(votes) + "\n" + ",".join(map(str, votes.values())))
    return path.name


def write_wide_workbook(votes: dict[str, int], path: Path) -> None:
    """An empty workbook with its sheet replaced, since openpyxl writes no more columns than Excel has."""
    import openpyxl

    names = "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in votes)
    numbers = "".join(f"<c><v>{x}</v></c>" for x in votes.values())
    sheet = f"<worksheet><sheetData><row>{names}</row><row>{numbers}</row></sheetData></worksheet>"
    openpyxl.Workbook().save(buffer := io.BytesIO())
    with zipfile.ZipFile(buffer) as empty, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as workbook:
        for part in empty.namelist():
            workbook.writestr(part, sheet if part.endswith("sheet1.xml") else empty.read(part))


def half(n: int) -> str:
    return "--coalition " + ",".join(f"P{i}" for i in range(n // 2))


def check(n: int) -> str:
    votes, house, _ = election(n)
    after = [votes[0] + 999, *votes[1:-1], votes[-1] - 999]
    coalition = ",".join(map(str, range(1, n // 2 + 1)))
    before, after = (",".join(map(str, x)) for x in (votes, after))
    return f"check threshold sampford --before {before} --after {after} --house {house} --coalition {coalition}"


def output_cases() -> Iterator[tuple[str, dict[str, str]]]:
    """What makes a page or a table large, though the arithmetic stays small."""
    houses, elections = {"10⁵": 10**5, "10¹²": 10**12, "10¹² + 1": 10**12 + 1}, "--before old --after new"
    for name, line in {
        "audit": "audit example:apportia --before previous --after new",
        "seats": "seats example:apportia --column new --coalition 'Left 1,Left 3'",
        "check": "check threshold sampford --before 1,2,4 --after 2,2,3 --coalition 1",
    }.items():
        lines = {size: f"{line} --house {house} --html r.html --plot r.png" for size, house in houses.items()}
        yield f"{name} --html --plot, seats in the house", lines
    yield (
        "audit --html, parties",
        {str(n): f"audit {votes_file(n)} {elections} --html r.html" for n in (200, 700, 2000, 2001)},
    )
    for name, line in {
        "seats --html --csv, one name among 9,000": "seats {} --column old --html r.html --csv r.csv",
        "seats --json, one name among 9,000": "seats {} --column old --json",
    }.items():
        yield name, {str(length): line.format(long_name_file(9000, length)) for length in (130_000, 131_073)}
    yield (
        "audit --json, one name among 200",
        {str(length): f"audit {long_name_file(200, length)} {elections} --json" for length in (130_000, 131_073)},
    )
    yield (
        "seats, columns under one long heading",
        {str(n): f"seats {long_heading_file(n)} --column 2 --delimiter , --house 9" for n in (200, 9000)},
    )
    for kind in "csv", "json", "xlsx":
        yield f"seats, columns of {kind}", {str(n): f"seats {wide_file(n, kind)} --house 9" for n in (9000, 450_000)}


def cases() -> Iterator[tuple[str, dict[str, str]]]:
    """Each command at growing sizes. The last size is past the limit."""
    yield "pmf sampford, parties", {str(n): f"pmf sampford --residues {vector(n)}" for n in (6, 20, 21)}
    yield "pmf pipage-shuffled, parties", {str(n): f"pmf pipage-shuffled --residues {vector(n)}" for n in (6, 12, 13)}
    for rule, sizes in ("brewer", (6, 12, 13)), ("tille", (6, 14, 15)):
        yield f"pmf {rule}, parties", {str(n): f"pmf {rule} --residues {vector(n)}" for n in sizes}
    yield (
        "pmf max-entropy, digits",
        {str(d): f"pmf max-entropy --residues {vector(6)} --digits {d}" for d in (30, 300, 2000, 2001)},
    )
    yield "joint sampford, parties", {str(n): f"joint sampford --residues {vector(n)}" for n in (30, 300, 310)}
    yield (
        "joint max-entropy, parties",
        {str(n): f"joint max-entropy --residues {vector(n)}" for n in (50, 500, 1000, 1001)},
    )
    yield "check threshold, parties", {str(n): check(n) for n in (6, 60, 600, 3400)}
    for rule, sizes in (
        ("sampford", (50, 500, 2900, 3400)),
        ("pipage", (50, 500, 2900, 3400)),
        ("max-entropy", (50, 500, 2000, 2001)),
    ):
        yield (
            f"seats {rule}, parties",
            {str(n): f"seats {votes_file(n)} --column old --rule {rule} {half(n)}" for n in sizes},
        )
    yield "audit, parties", {str(n): f"audit {votes_file(n)} --before old --after new" for n in (50, 500, 2001)}
    yield "draw, parties", {str(n): f"draw {votes_file(n)} --column old --seed 1" for n in (50, 500, 3400)}
    yield "derivative max-entropy, (n,3)", {str(n): f"derivative max-entropy -n {n} -k 3" for n in (6, 7, 8, 10)}
    yield "prove selection sampford, (n,3)", {str(n): f"prove selection sampford -n {n} -k 3" for n in (6, 7, 8, 9)}
    yield "prove threshold sampford, (n,3)", {str(n): f"prove threshold sampford -n {n} -k 3" for n in (6, 7, 8)}
    yield (
        "search, 2,000 trials at (n,3)",
        {str(n): f"search selection sampford -n {n} -k 3 --trials 2000" for n in (6, 12, 13)},
    )
    for n in 50, 200:
        run(f"{check(n)} --save {n}.json")
    Path("large.json").write_bytes(b" " * 64_000_001)
    yield "verify, parties", {"50": "verify 50.json", "200": "verify 200.json", "64 MB": "verify large.json"}
    yield from output_cases()  # last: making their files grows this process, from whose size a child's peak starts


def run(line: str) -> tuple[int, float, float]:
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "monoverify", *shlex.split(line)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, time.perf_counter() - start, usage.ru_maxrss / 1e3


def main() -> int:
    print("| command, and what grows | size: time, peak memory | refused |\n|---|---|---|")
    as_expected = True
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, lines in cases():
            *within, (past, (status, seconds, _)) = ((size, run(line)) for size, line in lines.items())
            cells = [
                f"{size}: {t:.1f} s, {peak:.0f} MB" + " FAILED" * (s not in (0, 1, 3)) for size, (s, t, peak) in within
            ]
            refusal = f"{past}: {seconds:.1f} s" + " NOT REFUSED IN TIME" * (status != 2 or seconds > REFUSAL_SECONDS)
            print(row := f"| {name} | {'; '.join(cells)} | {refusal} |", flush=True)
            as_expected &= "FAILED" not in row and "NOT REFUSED" not in row
    return int(not as_expected)


if __name__ == "__main__":
    sys.exit(main())
