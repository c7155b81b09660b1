"""The exact Λp of many years at once, each to 1e-5 a day.

Mortality factors out, so the work is the growth without deaths. Each year is settled by the first of three ways
that can vouch for its answer:

1. A generation lasts years: the seasons blur, by an amount that `_blurred` bounds.
2. Power iteration with tabulated propagators, until the bounds in `_iterated` close.
3. Dense matrices, for the rare year that is left.
"""

from collections.abc import Callable, Iterable
from itertools import accumulate

import numpy as np

from ..aliases import Array, Progress, silent
from . import chain
from .chunks import THREADS, chunks, in_threads
from .lifecycle import Rates, deathless_rate
from .panels import Panels, panelled, weights
from .seasons import lambda_exact, time_mean
from .tabulate import interpolated

# Shares of the 1e-5 a day.
_RATE_TOLERANCE = 5e-7
_BLUR_TOLERANCE = 5e-6
_ITERATION_TOLERANCE = 3e-6
_PROPAGATOR_TOLERANCE = 4e-5  # for the worst stage, in a panel that is then halved

_SLOW = 0.015  # per day; a year whose mean rate is higher has generations too short to blur
_MOST_YEARS = 60
_MOST_PANELS = 2_000
_NEGLIGIBLE = 1e-25  # smaller entries would become subnormal floats, which are slow

# Array entries at a time, which bound the memory.
_STATE_ENTRIES = 800_000
_DENSE_ENTRIES = 300_000
_TABLE_ENTRIES = 60_000_000


def lambda_exact_grid(
    rates_at: Callable[[Array], Rates], temperature: Array, days: Array, progress: Progress = silent
) -> Array:
    """The Floquet exponent of each row of `temperature` (years, intervals); NaN stays NaN.

    Temperature must change all development rates by one factor, as it does for any species with stages.
    """
    result = np.full(len(temperature), np.nan)
    known = np.isfinite(temperature).all(axis=-1)
    if not known.any():
        return result
    states = chain.state_count(rates_at(temperature[0]))
    limits = float(np.nanmin(temperature)), float(np.nanmax(temperature))
    lengths, length_of = np.unique(days, return_inverse=True)
    progress(0.0, "Tabulating the life cycle")
    table = _propagators(rates_at, limits, lengths)

    def solve(block: Array) -> None:
        years = temperature[block].astype(float, copy=False)
        rate = time_mean(interpolated(lambda t: deathless_rate(rates_at(t)), years, _RATE_TOLERANCE), days)
        deathless = np.full(len(block), np.nan)
        for rows in chunks(rate < _SLOW, _DENSE_ENTRIES // (states * len(days))):
            deathless[rows] = _blurred(rates_at(years[rows]), days)
        rest = np.isnan(deathless)
        deathless[rest] = rate[rest] + _iterated(table, years[rest], length_of, days.sum())
        deaths = interpolated(lambda t: rates_at(t).mortality, years, _RATE_TOLERANCE)
        result[block] = deathless - time_mean(deaths, days)
        for rows in chunks(np.isnan(deathless), _DENSE_ENTRIES // (states**2 * len(days))):
            result[block[rows]] = lambda_exact(rates_at(years[rows]), days)

    # Years of like warmth use the same few panels, which makes for fewer and larger matrix products.
    by_warmth = np.flatnonzero(known)[np.argsort(temperature[known].sum(axis=-1))]
    in_threads(
        solve, by_warmth, _STATE_ENTRIES // states, lambda share: progress(share, "Solving each cell's year")
    )
    return result


def _blurred(rates: Rates, days: Array) -> Array:
    """Growth without deaths in years whose seasons provably cancel out; NaN in the others.

    On the clock of development, adults obey a renewal equation in which only the laying is periodic. Its mean
    gives x, the root for the mean rates. Harmonic m of the laying reaches the adults damped by

        tₘ = x/|x + imω| · ∏ |1 + imω/(γᵢ + x)|^(−kᵢ),   ω = 2π/year,

    so together they move the root by at most 2Σtₘ/G, where G = 1/x + Σkᵢ/(γᵢ + x) is the generation time.
    ln tₘ is concave in ln m, which bounds the sum from its first two terms.
    """
    shape, rate = rates.shape[:, 0], time_mean(rates.rate.swapaxes(-1, -2), days)
    x = deathless_rate(Rates(time_mean(rates.fecundity, days), rates.mortality[:, 0], shape, rate))
    with np.errstate(all="ignore"):
        waits, counts = 1 / np.column_stack([x, rate + x[:, None]]), np.insert(shape, 0, 1, axis=-1)
        phases = np.square(2 * np.pi / days.sum() * waits)
        first, second = (-(counts * np.log1p(m**2 * phases)).sum(axis=-1) / 2 for m in (1, 2))
        tail = 2 / np.maximum((first - second) / np.log(2) - 1, 0)
        error = 2 * (np.exp(first) + np.exp(second) * (1 + tail)) / (counts * waits).sum(axis=-1)
    return np.where((x == 0) | (error < _BLUR_TOLERANCE), x, np.nan)


def _propagators(rates_at: Callable[[Array], Rates], limits: tuple[float, float], lengths: Array) -> Panels:
    """(nodes, lengths, from, to): exp((A₀ − xI)·length), transposed so that a state is a row."""
    worth = _reproductive_values(rates_at(np.linspace(*limits, 9)))
    size = len(lengths) * len(worth) ** 2

    def solve(rates: Rates) -> Array:
        result = np.empty((len(rates.fecundity), len(lengths), len(worth), len(worth)), dtype=np.float32)

        def fill(rows: Array) -> None:
            some = Rates(*(part[rows] for part in vars(rates).values()))
            for index, steps in enumerate(_over_each(some, lengths)):
                result[rows, index] = np.where(steps < _NEGLIGIBLE, 0, steps).swapaxes(-1, -2)

        in_threads(fill, np.arange(len(result)), THREADS * _DENSE_ENTRIES // size)
        return result

    def fits(guess: Array, true: Array) -> Array:
        with np.errstate(all="ignore"):
            error = np.abs((guess @ worth) / (true @ worth) - 1).max(axis=(-2, -1))
        return (error < _PROPAGATOR_TOLERANCE * lengths).all(axis=-1)

    return panelled(solve, rates_at, limits, fits, min(_TABLE_ENTRIES // (2 * size), _MOST_PANELS))


def _over_each(rates: Rates, lengths: Array) -> Iterable[Array]:
    """The propagators over each of the ascending `lengths`. Whole days share the work of one day."""
    if (lengths % 1).any():
        return (chain.propagator(rates, length) for length in lengths)
    day = chain.propagator(rates, 1.0)
    return accumulate(
        (np.linalg.matrix_power(day, int(more)) for more in np.diff(lengths, prepend=0)), np.matmul
    )


def _reproductive_values(rates: Rates) -> Array:
    """(l, waters + 1): ways of valuing each state against an adult, by which a table's error is judged."""
    gamma, x = chain.state_rates(rates)[:, :-1], deathless_rate(rates)[:, None]
    juveniles = np.cumprod(
        np.divide(gamma, gamma + x, out=np.ones_like(gamma), where=x > 0)[:, ::-1], axis=-1
    )
    return np.pad(juveniles[:, ::-1], ((0, 1), (0, 1)), constant_values=1).T


def _iterated(table: Panels, years: Array, length_of: Array, year: float) -> Array:
    """ln ρ(M)/year for the product M of each year's propagators; NaN where that is not settled.

    Without deaths an older animal is always worth more, so M's left eigenvector rises along the states. ρ
    therefore lies between the smallest and largest factor by which a year multiplies "all at state i or later".
    """
    result = np.full(len(years), np.nan)
    panel, along = table.locate(np.ascontiguousarray(years.T))
    along, count = along.astype(np.float32), len(length_of)
    rows = np.flatnonzero(~table.rough[panel].any(axis=0))
    states = np.ones((len(rows), table.values.shape[-1]), dtype=np.float32)
    at_or_later = np.triu(np.ones((states.shape[-1],) * 2, dtype=np.float32))

    def advanced(states: Array, seasons: range) -> Array:
        order = np.arange(len(rows))
        for season in seasons:
            here = panel[season].take(rows.take(order))
            sort = np.argsort(here, kind="stable")
            order = order.take(sort)
            states = _stepped(
                states.take(sort, axis=0),
                table.values[:, length_of[season]],
                np.bincount(here),
                weights(along[season].take(rows.take(order))),
            )
        return states.take(np.argsort(order), axis=0)

    with np.errstate(all="ignore"):  # a year that overflows never settles, and is solved densely
        states = advanced(states, range(count - (count + 3) // 4, count))
        for _ in range(_MOST_YEARS):
            if not rows.size:
                break
            states /= states[:, -1:].copy()
            before, states = states, advanced(states, range(count))
            factors = (at_or_later @ states.T) / (at_or_later @ before.T)
            least, most = np.log(factors.min(axis=0)) / year, np.log(factors.max(axis=0)) / year
            settled = most - least < 2 * _ITERATION_TOLERANCE
            result[rows[settled]] = (least + most)[settled] / 2
            rows, states = rows[~settled], states[~settled]
    return result


def _stepped(states: Array, propagators: Array, counts: Array, shares: Array) -> Array:
    """Advance states that are sorted by their panel, with a matrix product for each of its three nodes."""
    result, ends = np.empty_like(states), np.cumsum(counts).tolist()
    for panel in np.flatnonzero(counts).tolist():
        group = slice(ends[panel - 1] if panel else 0, ends[panel])
        moved = states[group] @ propagators[2 * panel : 2 * panel + 3]
        np.einsum("ny,nys->ys", shares[:, group], moved, out=result[group])
    return result
