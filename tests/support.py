"""Paths and check values shared by the tests."""

import csv
from pathlib import Path

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"


def reference(name):
    """The rows of a table of check values, which were computed with dense matrices and bracketing solvers."""
    with (ROOT / "tests" / "reference" / f"{name}.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    return [{key: text if key == "species" else float(text) for key, text in row.items()} for row in rows]
