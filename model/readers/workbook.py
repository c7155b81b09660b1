"""From an Excel workbook, old or new, to cells."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from ..errors import InputError
from .decoding import OLD_EXCEL, ZIP
from .limits import MAX_CELLS, MAX_ROWS, MAX_SHEETS, MAX_WORKBOOK_STRETCH, MAX_WORKBOOK_TAGS, at_most
from .sheet import Sheet, gather

Rows = Iterable[Iterable[Any]]


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, OLD_EXCEL))


def split_workbook(content: bytes) -> list[Sheet]:
    """The cells of every visible worksheet. Formulas give their saved results, and dates ISO text."""
    sheets: list[Sheet] = []
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # about styles and extensions
            for name, rows in (_xlsx if content.startswith(ZIP) else _xls)(content):
                sheets.append(gather(_as_text(rows), name))
                at_most(len(sheets), MAX_SHEETS, "sheets")
                at_most(sum(sheet.codes.size for sheet in sheets), MAX_CELLS, "cells")
    except InputError:
        raise
    except Exception:  # Both libraries raise errors of every type on a damaged file.
        raise InputError(
            "The file cannot be opened as an Excel workbook: it may be damaged or have a password. "
            "Save it again as .xlsx or CSV."
        ) from None
    return sheets


def _xlsx(content: bytes) -> Iterator[tuple[str, Rows]]:
    import openpyxl

    _refuse_bloated(content)
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # Many programs state them wrongly.
            yield sheet.title, sheet.iter_rows(values_only=True)


def _refuse_bloated(content: bytes) -> None:
    """Parsed XML takes a hundred times its size in memory, so measure it before openpyxl does."""
    tags = 0
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for member in archive.infolist():
            if not re.search("media/|calcChain|pivotCache|charts/", member.filename):  # never opened
                xml = archive.read(member)
                tags += xml.count(b"<")
                at_most(tags, MAX_WORKBOOK_TAGS, "XML tags")
                ends = [
                    0,
                    *(end.end() for end in re.finditer(rb"</(?:\w+:)?(?:row|si)>|<row [^<>]*/>", xml)),
                    len(xml),
                ]
                at_most(
                    max(b - a for a, b in pairwise(ends)),
                    MAX_WORKBOOK_STRETCH,
                    "bytes in one row or style sheet",
                )


def _xls(content: bytes) -> Iterator[tuple[str, Rows]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, on_demand=True, ragged_rows=True, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        return "#N/A" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    for sheet in book:
        if not sheet.visibility:
            yield sheet.name, (map(value, row) for row in sheet.get_rows())


def _as_text(rows: Rows) -> Iterator[tuple[int, list[str]]]:
    visited = 0
    for number, row in enumerate(rows, 1):
        cells = ["" if value is None else _text(value) for value in row]
        visited += len(cells)
        at_most(number, MAX_ROWS, "rows")
        at_most(visited, MAX_CELLS, "cells")
        while cells and not cells[-1]:
            cells.pop()
        yield number, cells


def _text(value: Any) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and "e" not in text else text  # 1.234 is never a thousand
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(value)
