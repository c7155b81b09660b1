"""The exact Λp of many years at once, each to 1e-5 a day.

The states that years pass through span few dimensions, so the propagators are tabulated in a few coordinates
(`floquet_basis`, `floquet_table`) and all years are carried through them together (`floquet_sweep`). Each year's
error is then estimated. Years that fail get bases and tables of their own, in double precision and in ever smaller
groups, and any that still fail get the full matrix.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ..aliases import Array, Progress, silent
from .chunks import chunks, in_threads
from .cycle import LifeCycle
from .floquet import Precision, exponent
from .floquet_basis import Basis, fitted_basis
from .floquet_blur import blurred
from .floquet_sweep import solved, solved_slowly
from .floquet_table import tabulated
from .lifecycle import Rates


class _Aim(NamedTuple):
    """What a round's basis and table aim for, per day, and what they may use."""

    basis: float
    table: float
    nodes: int
    coordinates: int
    precision: Precision
    settles: bool
    """Whether most years can be trusted to settle from a common start."""


_FIRST = _Aim(basis=2.2e-6, table=2.3e-6, nodes=32, coordinates=12, precision=np.float32, settles=True)
_LATER = _Aim(basis=1e-6, table=1.5e-6, nodes=64, coordinates=24, precision=np.float64, settles=False)
_GROUPS = (3_000, 1_000, 300)  # the most years that share a basis in each later round
_FEWEST_YEARS = 50  # that are worth a basis
_SPARE = 1 / 3  # the table has coordinates for this share of the aim, for a second try at the years that fail
_TOLERANCE = 5e-6  # a day, for the estimated error
_SHORT_RUN, _LONG_RUN = 11_500, 23_000  # years that are swept together
_ENTRIES_AT_A_TIME = 100_000
_FULL_YEARS_AT_A_TIME = 200


def lambda_exact_grid(
    cycle_at: Callable[[Array], LifeCycle], temperature: Array, days: Array, progress: Progress = silent
) -> Array:
    """The Floquet exponent of each row of `temperature` (years, intervals); NaN stays NaN."""
    result = np.full(len(temperature), np.nan)
    # Years of like warmth use the same few panels, which makes for fewer and larger matrix products.
    warmth = temperature @ np.ones(len(days), dtype=temperature.dtype)
    rest = np.argsort(warmth)[: np.isfinite(warmth).sum()]
    if not rest.size:
        return result
    progress(0.0, "Tabulating the life cycle")
    years = temperature.take(rest, axis=0).T.astype(float, order="C")
    rate = np.full(len(rest), np.nan)
    if isinstance(cycle_at(years[:1, 0]), Rates):
        rate = blurred(cycle_at, years, days)
    left = np.flatnonzero(np.isnan(rate))
    if len(left) >= _FEWEST_YEARS:
        unsolved = years if len(left) == len(rate) else years.take(left, axis=1)
        rate[left] = _reduced(cycle_at, unsolved, days, _FIRST, progress)
    for most in _GROUPS:
        left = np.flatnonzero(np.isnan(rate))
        if len(left) < _FEWEST_YEARS:
            break
        # Most are cold years, in which the warmest interval decides how far the young get.
        left = left[np.argsort(years[:, left].max(axis=0))]
        for rows in np.array_split(left, -(-len(left) // most)):
            progress(1.0, "Solving the hardest cells")
            rate[rows] = _reduced(cycle_at, years.take(rows, axis=1), days, _LATER)
    for rows in chunks(np.isnan(rate), _FULL_YEARS_AT_A_TIME):
        progress(1.0, "Solving the hardest cells in full")
        rate[rows] = exponent(cycle_at(years[:, rows].T), days)
    result[rest] = rate
    return result


@np.errstate(all="ignore")  # whatever overflows fails the check
def _reduced(
    cycle_at: Callable[[Array], LifeCycle], years: Array, days: Array, aim: _Aim, progress: Progress = silent
) -> Array:
    """Λp for `years` (intervals, years); NaN where the answer fails its check."""
    lengths, length_of = np.unique(days, return_inverse=True)
    year, count = days.sum(), years.shape[1]
    answers = np.full((2, count), np.inf)
    log_radius, error = answers
    try:
        basis = fitted_basis(cycle_at, years, days, aim.nodes, aim.precision)
    except np.linalg.LinAlgError:  # the states' sizes span more than floats can hold
        return np.full(count, np.nan)
    size = min(basis.size_for(aim.basis * _SPARE * year), aim.coordinates)
    cut = cache(tabulated(cycle_at, basis, size, (years.min(), years.max()), lengths, aim.table).cut)

    def solve(rows: Array) -> None:
        first, last = rows[0], rows[-1] + 1
        alike = basis.among(first, last)
        steps = cut(min(alike.size_for(aim.basis * year), size))
        answers[:, first:last] = solved(steps, years[:, first:last], length_of, alike.typical(steps.size))

    def solve_slowly(rows: Array) -> None:
        answers[:, rows] = solved_slowly(cut(size), years.take(rows, axis=1), length_of)

    def report(share: float) -> None:
        progress(share, "Solving each cell's year")

    if aim.settles:
        in_threads(solve, np.arange(count), _run_length(basis, count, aim.basis * year), report)
    in_threads(solve_slowly, np.flatnonzero(~(error < _TOLERANCE * year)), _ENTRIES_AT_A_TIME // size**2)
    return np.where(error < _TOLERANCE * year, log_radius / year, np.nan)


def _run_length(basis: Basis, count: int, tolerance: float) -> int:
    """Long runs are quicker, if each thread gets one, and if the coldest years would not hold back the next.

    Years that need more coordinates usually need more sweeps too.
    """
    coldest, following = (basis.among(first, first + _SHORT_RUN) for first in (0, _SHORT_RUN))
    holds_back = coldest.size_for(tolerance) > following.size_for(tolerance)
    return _SHORT_RUN if count <= _LONG_RUN or holds_back else _LONG_RUN
