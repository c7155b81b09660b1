"""From users' files to experiments: each table, or each sheet of a workbook, is recognised by its columns."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..errors import InputError, quoted
from ..readers.table import Table, read_tables
from .columns import find_columns
from .experiments import EXPERIMENTS
from .measurements import Measurements, quantities_in, read_measurements

MAX_FILES = 16
MAX_FILE_BYTES = 10_000_000

_SIGNS = (
    ("mating", {"mated"}),
    ("cohort", {"not past"}),
    ("cohort", {"stage", "day", "count"}),
    ("survival", {"stage", "alive"}),
    ("development", {"development"}),
    ("development", {"stage", "duration"}),
    ("maturation", {"not adult"}),
    ("maturation", {"day", "adult"}),
    ("eggs", {"eggs"}),
    ("development", {"stage", "day"}),
    ("deaths", {"alive"}),
)
"""The columns that mark each experiment, the most telling first."""


class LabFile(NamedTuple):
    """A file's name and content. `experiment` names what it holds, if its columns do not say."""

    name: str
    content: bytes
    experiment: str | None = None


@dataclass(frozen=True)
class LabTable:
    filename: str
    measurements: Measurements
    simulated: bool


def read_lab_files(
    files: Sequence[LabFile], decimal: str | None = None
) -> tuple[dict[str, LabTable], list[str]]:
    """The tables by experiment, in the order of fitting, and warnings about sheets that were passed over."""
    if not 0 < len(files) <= MAX_FILES:
        raise InputError(f"Give from 1 to {MAX_FILES} files of laboratory data, one for each experiment.")
    found: dict[str, LabTable] = {}
    warnings = []
    for file in files:
        if file.experiment not in (None, *EXPERIMENTS):
            raise InputError(
                f"There is no experiment {quoted(file.experiment)}. Choose from {', '.join(EXPERIMENTS)}."
            )
        with about(file.name):
            if len(file.content) > MAX_FILE_BYTES:
                raise InputError(
                    f"It is over the limit of {MAX_FILE_BYTES:,} bytes. Keep only the columns needed."
                )
            tables = read_tables(file.content, file.name, decimal=decimal)
        kinds = [recognised(table) for table in tables]
        if file.experiment:
            tables = [tables[kinds.index(file.experiment) if file.experiment in kinds else 0]]
            kinds = [file.experiment]
        if not any(kinds):
            raise InputError(
                f"{quoted(file.name)}: its columns, {tables[0].column_list}, match no experiment. Name them as "
                "in a template, or say which experiment it is.",
                "experiment",
            )
        for table, kind in zip(tables, kinds, strict=True):
            name = f"{file.name}, sheet {table.sheet}" if len(tables) > 1 else file.name
            if kind is None:
                warnings.append(f"{quoted(name)} matches no experiment, and was passed over.")
            elif kind in found:
                raise InputError(
                    f"{quoted(found[kind].filename)} and {quoted(name)} are both the "
                    f"experiment {kind}. Join them into one table, or leave one out."
                )
            else:
                found[kind] = _lab_table(name, table, kind, named=bool(file.experiment))
    return {kind: found[kind] for kind in EXPERIMENTS if kind in found}, warnings


def recognised(table: Table) -> str | None:
    """The experiment that a table's columns point to."""
    present = quantities_in(table)
    kind = next((kind for kind, sign in _SIGNS if sign <= present), None)
    if kind == "eggs" and "salinity" in present:
        salinity = find_columns(table)["salinity"][0].numbers()
        if len(np.unique(salinity[~np.isnan(salinity)])) > 1:
            return "eggs-salinity"
    return kind


@contextmanager
def about(filename: str) -> Iterator[None]:
    """Begin the message of any `InputError` with the file that it concerns."""
    try:
        yield
    except InputError as error:
        raise InputError(
            f"{quoted(filename)}: {str(error)[0].lower()}{str(error)[1:]}", error.field
        ) from None


def _lab_table(name: str, table: Table, kind: str, named: bool) -> LabTable:
    experiment = EXPERIMENTS[kind]
    with about(name):
        measurements = read_measurements(
            table, experiment.needs, experiment.optional, experiment.time_unit, named
        )
    return LabTable(name, measurements, table.preamble.lstrip('#" ').lower().startswith("simulated"))
