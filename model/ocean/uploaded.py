"""A user's uploaded grid. It is read in a job, so a hostile or huge file cannot hold up or harm the server."""

from dataclasses import dataclass
from functools import lru_cache

from ..aliases import Progress, silent
from ..storage import jobs, uploads
from ..water import Ocean
from . import shipped

MAX_CELLS = 4_200_000
"""The world at 1/8°, which is 200 MB in each worker that uses it. Finer grids are read at every nth cell."""
MAX_VALUES = 2_000_000_000
"""Cells times steps once decompressed: five years of daily maps at 0.25°."""


@dataclass(frozen=True)
class GridChoice:
    """An upload's token, and what the user has said about reading it."""

    token: str
    variable: str | None = None
    years: tuple[int, int] | None = None
    unit: str | None = None


@dataclass(frozen=True, eq=False)
class UploadedGrid:
    ocean: Ocean
    variable: str
    variables: tuple[str, ...]
    """The variables that look like sea temperature."""
    years: tuple[int, int] | None
    """All the years in the files, whichever were chosen. None for a climatology."""


def uploaded_grid(choice: GridChoice) -> UploadedGrid:
    """The grid, or `jobs.Pending` while it is being read. An expired upload is refused even if remembered."""
    uploads.fetch(choice.token)
    return _remembered(choice)


@lru_cache(maxsize=2)
def _remembered(choice: GridChoice) -> UploadedGrid:
    return jobs.result(read_upload, choice)


def read_upload(choice: GridChoice, progress: Progress = silent) -> UploadedGrid:
    from ..readers.grid.climatology import climatology, surveying
    from ..readers.grid.survey import survey

    upload = uploads.fetch(choice.token)
    found = survey(upload.paths, upload.names, choice.variable, surveying(progress), MAX_CELLS)
    ocean = climatology(found, choice.years, choice.unit, progress, max_values=MAX_VALUES)
    variable = str(found.temperature[0].variable.name)
    choices = tuple(dict.fromkeys([*found.choices, variable]))
    return UploadedGrid(shipped.completed(ocean), variable, choices, found.years)
