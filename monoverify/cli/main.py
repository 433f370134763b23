"""The program: its commands, and the exit status for each way of ending."""

import io
import os
import signal
import sys
from importlib import import_module
from typing import Annotated, Any

import typer

from monoverify.cli import deciding, elections, inspecting, listing
from monoverify.cli.output import BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, complain
from monoverify.errors import MonoverifyError

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for command in (
    listing.reproduce,
    listing.rules,
    listing.axioms,
    listing.table,
    inspecting.pmf,
    inspecting.joint,
    inspecting.derivative,
    deciding.check,
    deciding.search,
    deciding.prove,
    deciding.verify,
    elections.seats,
    elections.audit,
    elections.draw,
    listing.examples,
    listing.checker,
):
    app.command()(command)

# Typer does not export the base of its usage errors, and its releases keep it in different modules.
_UsageError: Any = next(base for base in typer.BadParameter.__mro__ if base.__name__ == "ClickException")


@app.callback(invoke_without_command=True)
def monoverify(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False
) -> None:
    """Decide in exact arithmetic whether a randomized rounding or apportionment rule is monotone.

    Exit status: 0 holds or done, 1 violated or failed, 2 bad input or over a limit, 3 undecided.
    """
    if version or context.invoked_subcommand is None:
        print(f"monoverify {import_module('monoverify').__version__}" if version else context.get_help())
        raise typer.Exit


def run(arguments: list[str]) -> int:
    """Run one command line and return its exit status."""
    command = typer.main.get_command(app)
    try:
        # Not command.main, which would turn a closed pipe into status 1, the status of a violation.
        with command.make_context("monoverify", arguments) as context:
            command.invoke(context)
        return 0
    except typer.Exit as ending:
        return ending.exit_code
    except MonoverifyError as error:
        complain(str(error))
    except _UsageError as error:
        complain(" ".join(error.format_message().split()))
    except MemoryError:
        complain("out of memory; use fewer parties or shorter numbers")
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        raise
    except Exception as error:
        if os.environ.get("MONOVERIFY_DEBUG"):
            import_module("traceback").print_exc()
        complain(f"internal error, {type(error).__name__}: {error}. Please report it; MONOVERIFY_DEBUG=1 shows where")
        return INTERNAL_ERROR
    return BAD_INPUT


def main() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices here are tiny, and each thread reserves memory
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # end as Ctrl-C does, with the workers shut down
    try:
        status = run(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 141
    sys.exit(status)
