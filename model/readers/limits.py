"""How large a table may be. Ten years of six-minute readings in twenty columns fit."""

from ..errors import InputError

MAX_BYTES = 100_000_000
"""Of the file, and of what it unpacks to."""
MAX_ROWS = 1_500_000
MAX_COLUMNS = 1_000
MAX_CELLS = 25_000_000
MAX_DISTINCT_CELLS = 2_500_000
MAX_LINE_LENGTH = 200_000
MAX_SHEETS = 200
MAX_WORKBOOK_TAGS = 10_000_000
"""Of an .xlsx file's XML: some two million cells."""
MAX_WORKBOOK_STRETCH = 3_000_000
"""Bytes of that XML that must be held at once: one row, one text, or the styles."""


def at_most(count: int, limit: int, what: str) -> None:
    """Refuse a file that has more than `limit` of something."""
    if count > limit:
        raise InputError(
            f"The file is over the limit of {limit:,} {what}. Keep only the rows and columns needed, "
            "or save daily means."
        )
