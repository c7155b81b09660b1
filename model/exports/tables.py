"""CSV that any program reads, and that a spreadsheet never mistakes for formulas."""

import csv
import io
import math
from collections.abc import Iterable, Mapping
from itertools import zip_longest
from typing import Any

import numpy as np


def to_csv(columns: Mapping[str, Iterable[Any]], provenance: Mapping[str, str] | None = None) -> bytes:
    """A header and a row a record, in UTF-8. Missing values are empty, and numbers keep every digit.

    Provenance goes in extra columns, filled on the first row, since comment lines would trip most readers.
    """
    table = {**columns, **{name: [text] for name, text in (provenance or {}).items() if name not in columns}}
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(map(_cell, table))
    writer.writerows(zip_longest(*(map(_cell, values) for values in table.values()), fillvalue=""))
    return stream.getvalue().encode(errors="replace")


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        value = value.replace("\r", " ")
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) or value[:1] == "\t" else value
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if value is None or (isinstance(value, float | np.floating) and math.isnan(value)):
        return ""
    return str(value)
