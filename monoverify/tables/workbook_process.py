"""A script that turns the workbook on standard input into JSON on standard output.

It runs as a process of its own because calamine aborts, instead of raising, when a damaged file or a
far-off cell makes it ask for too much memory. It imports nothing of monoverify, to start quickly.
"""

import faulthandler
import io
import json
import sys
from contextlib import suppress
from typing import Any

LIFE_SECONDS = 25
"""The parent ends this process before then. If the parent is killed, the process ends itself."""


def _limit_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (size, size))


def _sheets(data: bytes, cells: int) -> list[dict[str, Any]]:
    """Each worksheet with its extent, and with its rows as long as the allowance of cells lasts."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            height, width = (last + 1 for last in sheet.end or (-1, -1))
            rows = sheet.to_python(skip_empty_area=False) if height * width <= cells else None
            cells -= height * width if rows else 0
            visible = about.visible == SheetVisibleEnum.Visible
            sheets.append({"name": about.name, "visible": visible, "size": (height, width), "rows": rows})
    return sheets


if __name__ == "__main__":
    faulthandler.dump_traceback_later(LIFE_SECONDS, exit=True)  # a timer that needs neither signals nor the GIL
    _limit_memory(int(sys.argv[1]))
    sys.stdout.write(json.dumps(_sheets(sys.stdin.buffer.read(), int(sys.argv[2])), default=str))
