"""Results to standard output, everything else to standard error."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import TYPE_CHECKING, NoReturn

import typer

from monoverify.display import Json, Result, as_text, printable
from monoverify.files import require_writable
from monoverify.progress import Progress

if TYPE_CHECKING:
    from monoverify.verdicts import Decision

FAILED, BAD_INPUT, UNDECIDED, INTERNAL_ERROR, INTERRUPTED = 1, 2, 3, 70, 130

_STATUS = {"holds": 0, "violated": FAILED, "undecided": UNDECIDED}
_LINE_SECONDS = 5


def complain(message: str) -> None:
    print(f"error: {printable(message)}", file=sys.stderr)


def inform(message: str) -> None:
    print(printable(message), file=sys.stderr)


def show(result: Result, as_json: bool, exact: bool = False, more: Json | None = None) -> None:
    print(json.dumps(result.to_json() | (more or {})) if as_json else as_text(result.blocks(exact)))


def conclude(result: Decision, save: str | None, as_json: bool, exact: bool) -> NoReturn:
    """Save the certificate, show the result, and exit with its verdict."""
    if save is not None and result.verdict == "undecided":
        inform(f"{save} was not written: an undecided result has no certificate")
    elif save is not None:
        result.save(save)
    show(result, as_json, exact)
    exit_with(result.verdict)


def exit_with(verdict: str) -> NoReturn:
    raise typer.Exit(_STATUS[verdict])


def require_destinations(*paths: str | None, plot: str | None = None) -> None:
    """Refuse what cannot be written before the work starts, so that no work is lost."""
    for path in paths:
        if path is not None:
            require_writable(path)
    if plot is not None:
        from monoverify.report.pictures import picture_format

        picture_format(plot)


def write_reports(result: Result, title: str, html: str | None, plot: str | None) -> None:
    if plot is not None:
        from monoverify.report import pictures

        pictures.plot(result, plot)
    if html is not None:
        from monoverify.report.page import write_html

        write_html(result, html, title)


@contextmanager
def working(patience: float = 3) -> Iterator[Progress]:
    """Report progress: as a bar on a terminal, and elsewhere as a line now and then after `patience` seconds.

    Whatever a user's rule prints meanwhile goes to standard error too.
    """
    due, bar = time.monotonic() + (0.2 if sys.stderr.isatty() else patience), None

    def report(task: str, done: float, total: float) -> None:
        nonlocal due, bar
        if time.monotonic() < due:
            return
        if not sys.stderr.isatty():
            due = time.monotonic() + _LINE_SECONDS
            inform(f"[{done / total:4.0%}] {task}")
            return
        if bar is None:
            from rich import progress
            from rich.console import Console

            columns = (
                progress.BarColumn(),
                progress.TimeElapsedColumn(),
                progress.TextColumn("{task.description}", markup=False),
            )
            bar = progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            bar.add_task("")
            bar.start()
        bar.update(bar.task_ids[0], description=printable(task), completed=done, total=total * 1.001)

    try:
        with redirect_stdout(sys.stderr):
            yield report
    finally:
        if bar is not None:
            bar.stop()
