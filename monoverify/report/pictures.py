"""Panels laid out as a matplotlib figure, and written as an image."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from monoverify.report.panels import Panel, panels_of
from monoverify.support.display import Result, printable
from monoverify.support.errors import InputError
from monoverify.support.files import FilePath, require_writable, write_atomically

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")
MISSING = "pictures need the plot extra: pip install '.[plot]' in the checkout"

_STYLE: Any = {
    "text.parse_math": False,  # a name with $ in it stays text
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "monoverify",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": "medium",
    "axes.titlelocation": "left",
}


def can_plot() -> bool:
    return find_spec("matplotlib") is not None


def picture_format(path: FilePath) -> str:
    """The format that a file's name asks for, refused at once if it cannot be made."""
    if not can_plot():
        raise InputError(MISSING)
    if (suffix := Path(path).suffix.lower().lstrip(".")) not in FORMATS:
        raise InputError(f"a picture's name must end in .png, .svg or .pdf, not '{Path(path).name}'")
    require_writable(path)
    return suffix


@contextmanager
def _styled() -> Iterator[None]:
    import matplotlib

    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def laid_out(panels: Sequence[Panel]) -> Figure:
    from matplotlib.figure import Figure

    rows: list[list[Panel]] = []
    for panel in panels:
        if rows and len(rows[-1]) == 1 and not (panel.is_wide or rows[-1][0].is_wide):
            rows[-1].append(panel)
        else:
            rows.append([panel])
    with _styled():
        figure = Figure(figsize=(10, 2.8 * len(rows)), layout="constrained")
        for strip, row in zip(figure.subfigures(len(rows), squeeze=False).flat, rows, strict=True):
            for axes, panel in zip(strip.subplots(1, len(row), squeeze=False).flat, row, strict=True):
                axes.set_title(printable(panel.title))
                panel.draw(axes)
    # A notebook knows how to show figures only once pyplot has run. Until then it asks the figure itself.
    vars(figure)["_repr_png_"] = partial(image, figure, "png")
    return figure


def image(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    with _styled():
        figure.savefig(
            buffer, format=kind, dpi=130, metadata={"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
        )
    return buffer.getvalue()


def plot(result: Result, path: FilePath | None = None) -> Figure:
    """The pictures of a `check`, `seats` or `audit` result as one figure, also saved if a path is given.

    A notebook shows it when it is the value of a cell.
    """
    kind = None if path is None else picture_format(path)
    if not can_plot():
        raise InputError(MISSING)
    if not (panels := panels_of(result)):
        raise InputError("only the results of check, seats and audit have pictures")
    figure = laid_out(panels)
    if path is not None and kind is not None:
        write_atomically(path, image(figure, kind))
    return figure
