"""What a set of NetCDF files holds, from their headers and coordinates alone."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import xarray as xr

from ...aliases import Progress, silent
from ...errors import InputError, quoted
from ..questions import Ambiguity
from . import variables
from .fields import MAX_CELLS, Field, read_field, unpacked
from .files import open_netcdf, reading

MAX_FILES = 20_000


@dataclass(eq=False)
class Survey:
    temperature: list[Field] = field(default_factory=list)
    salinity: list[Field] = field(default_factory=list)
    mask: tuple[Field, int] | None = None
    """The land mask and its value at sea."""
    choices: list[str] = field(default_factory=list)
    """The variables that look like sea temperature, likeliest first."""
    notes: list[str] = field(default_factory=list)

    @property
    def years(self) -> tuple[int, int] | None:
        """The first and last year of the dated steps."""
        dated = [item.steps.year for item in self.temperature if item.steps.year is not None]
        return (int(min(map(min, dated))), int(max(map(max, dated)))) if dated else None


def survey(
    paths: Sequence[Path],
    names: Sequence[str],
    variable: str | None = None,
    progress: Progress = silent,
    max_cells: int = MAX_CELLS,
) -> Survey:
    """Sort the files' variables into temperature, salinity and mask, and check that they share one grid."""
    if not 0 < len(paths) <= MAX_FILES:
        raise InputError(f"Give from 1 to {MAX_FILES:,} NetCDF files. Join more with `cdo mergetime`.")
    found = Survey()
    for number, (path, name) in enumerate(zip(paths, names, strict=True)):
        progress(number / len(paths), f"Opening {name}")
        raw = open_netcdf(path, name)
        with reading(name), unpacked(raw) as source:
            _add(found, source, name, variable, max_cells)
    if not found.temperature:
        raise InputError("The files hold salinity or a mask but no sea temperature. Add a file that does.")
    first = found.temperature[0]
    for other in [*found.temperature, *([found.mask[0]] if found.mask else [])]:
        if not other.lies_on(first):
            raise InputError(
                f"{quoted(other.file)} and {quoted(first.file)} are on different grids. "
                "Files read together must cover the same cells."
            )
    if not all(item.lies_on(first) for item in found.salinity):
        found.salinity.clear()
        found.notes.append("The salinity is on another grid than the temperature, and is not used.")
    if variable is None and len(found.choices) > 1:
        others = ", ".join(map(quoted, found.choices[1:6]))
        found.notes.append(f"Temperature is read from {quoted(first.variable.name)}, not from {others}.")
    return found


def _add(found: Survey, source: xr.Dataset, file: str, variable: str | None, max_cells: int) -> None:
    like = found.temperature[0] if found.temperature else None
    choices, salinity = variables.temperatures(source), variables.salinity(source)
    wanted = variable or (str(like.variable.name) if like and like.variable.name in choices else None)
    name = wanted if wanted in variables.gridded(source) else None if wanted else next(iter(choices), None)
    mask = variables.land_mask(source, alone=name is None and salinity is None)
    if name is None and (choices or (salinity is None and mask is None)):
        raise _no_temperature(source, file, variable)
    if name is not None:
        found.temperature.append(read_field(source, name, file, like, max_cells))
        found.choices = found.choices or choices
        like = found.temperature[0]
    if salinity is not None and salinity != name:
        try:
            found.salinity.append(read_field(source, salinity, file, like, max_cells))
        except InputError as error:
            found.notes.append(f"The salinity is not used. {error}")
    if mask is not None and found.mask is None:
        found.mask = read_field(source, mask[0], file, like, max_cells), mask[1]


def _no_temperature(source: xr.Dataset, file: str, variable: str | None) -> InputError:
    names = variables.gridded(source)
    if not names:
        return InputError(
            f"{quoted(file)} holds no gridded variable. Move one out of any group (`ncks -G :`), "
            "or bring a single place as a station record."
        )
    listed = ", ".join(map(quoted, names[:12]))
    if variable:
        return InputError(
            f"{quoted(file)} has no grid called {quoted(variable)}. Choose from {listed}.", "variable"
        )
    message = (
        f"Nothing in {quoted(file)} looks like sea temperature; anomalies and air temperatures will not do. "
        f"It holds {listed}."
    )
    if unlabelled := variables.unrecognised(source)[:12]:
        choices = {name: name for name in unlabelled}
        return Ambiguity(
            f"{message} If one of these is right, choose it as the variable.", "variable", choices
        )
    return InputError(f"{message} Choose a file of sea temperatures.", "variable")
