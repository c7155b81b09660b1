"""Propagators and their products in single precision, for when there are thousands of them."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from ..aliases import Array
from .chunks import chunks, in_threads
from .cycle import LifeCycle
from .seasons import lambda_exact, time_mean
from .staged import Staged

Precision = type[np.floating]

FLOOR: dict[Precision, float] = {np.float32: 1e-18, np.float64: 1e-140}
"""Added to every entry after each product, so that none becomes a subnormal float, which is slow."""

FLOORS = 2_000
"""At most this many add up in a propagator."""

_FEWEST_STEPS = 128  # in an interval
_MOST_SINGLE_STEPS = 2**11  # each step adds its rounding; more than this need double precision
_EXTRA_SQUARINGS: dict[Precision, int] = {np.float32: 0, np.float64: 3}
"""Double precision can follow a part that shrinks by 1e-100 beside the rest, which takes shorter steps."""
_MOST_SQUARINGS = 14
_ROUGHLY = 0.1  # a day
_SETTLED = 1e-5  # in ln ρ
_TOLERANCE = 1e-6  # a day
_CACHED_ENTRIES = 80_000  # matrix entries at a time, so that they stay in the processor's cache
_HELD_ENTRIES = 1_000_000
_DENSE_ENTRIES = 300_000


class Floquet(NamedTuple):
    """(years, intervals, l): how each year's population is made up, and what each state is worth to it."""

    before: Array
    """The right Floquet vector as each interval begins."""
    worth: Array
    """The left Floquet vector as it ends."""


def exponent(cycle: LifeCycle, days: Array) -> Array:
    """Λp to 1e-6 a day, for years (..., intervals) that each have rates of their own, as draws do.

    A year counts as solved if the least and greatest factor by which it multiplies a state agree, since ρ lies
    between them, and if `FLOOR` cannot have mattered. Any other is solved again in double precision.
    """
    shape = cycle.fecundity.shape[:-1]
    if len(shape) != 1:
        return exponent(cycle[np.ones(shape, dtype=bool)], days).reshape(shape)
    growth, result = rough_growth(cycle), np.full(shape, np.nan)
    known = np.isfinite(growth).all(axis=-1)

    def solve(rows: Array) -> None:
        steps = [
            propagators(cycle[rows, j], growth[rows, j], length, np.float32) for j, length in enumerate(days)
        ]
        log_radius, error = _log_radius(steps)
        rate = time_mean(growth[rows], days) + log_radius / days.sum()
        result[rows] = np.where(error < _TOLERANCE * days.sum(), rate, np.nan)

    in_threads(solve, np.flatnonzero(known), _HELD_ENTRIES // (len(days) * cycle.states**2))
    for rows in chunks(known & np.isnan(result), years_at_a_time(cycle.states, len(days))):
        result[rows] = lambda_exact(cycle[rows], days)
    return result


def rough_growth(cycle: LifeCycle) -> Array:
    """λ, well enough for `propagators`."""
    return cycle.growth_rate(within=_ROUGHLY) if isinstance(cycle, Staged) else cycle.growth_rate()


def years_at_a_time(states: int, intervals: int) -> int:
    """How many years `lambda_exact` should be given at once."""
    return _DENSE_ENTRIES // (states**2 * intervals)


def propagators(
    cycle: LifeCycle, growth: Array, days: float, precision: Precision, fewest_steps: float = _FEWEST_STEPS
) -> Array:
    """(waters, l, l): exp((A − λI)·days), where λ is the `growth` in each water.

    Five terms of the series make a short step, which is squared. With λ taken out they are exact for the part of
    the population that lasts. No state loses more than it holds in a step, so no entry is negative.
    """
    system = cycle.generator()
    result = np.empty(system.shape, dtype=precision)
    diagonal = np.einsum("wii->wi", system)
    diagonal -= growth[:, None]
    squarings = np.ceil(np.log2(np.maximum(-diagonal.min(axis=-1) * days, fewest_steps))).astype(int)
    squarings += _EXTRA_SQUARINGS[precision]
    for count in np.unique(squarings).tolist():
        is_long = 2**count * _FEWEST_STEPS > _MOST_SINGLE_STEPS * fewest_steps
        for rows in chunks(squarings == count, _CACHED_ENTRIES // cycle.states**2):
            step: Array = system[rows].astype(np.float64 if is_long else precision)
            step *= days / 2**count
            power = _short_step(step)
            for _ in range(count):
                power = times(power, power)
            result[rows] = power + FLOOR[precision] if is_long else power
    return result


def _short_step(step: Array) -> Array:
    """Five terms of the exponential's series."""
    square = step @ step
    later = square / 4
    later += step
    later /= 6
    np.einsum("wii->wi", later)[:] += 1 / 2
    power = square @ later
    power += step
    np.einsum("wii->wi", power)[:] += 1
    return power


def times(left: Array, right: Array) -> Array:
    result = left @ right
    result += FLOOR[result.dtype.type]
    return result


def product(steps: list[Array]) -> Array:
    """Of `steps`, one (years, l, l) an interval, but for a factor in each year."""
    result = steps[0]
    for step in steps[1:]:
        result = step @ result
        _normalise(result)
    return result


def dominant(power: Array) -> tuple[Array, Array]:
    """(years, l) each: the right and left eigenvectors of matrices (years, l, l), by squaring them."""
    before = np.full(len(power), np.inf)
    for _ in range(_MOST_SQUARINGS):
        power = power @ power
        size = _normalise(power)
        if not (np.abs(size / before - 1) > _SETTLED).any():
            break
        before = size
    years = np.arange(len(power))
    row, column = np.divmod(np.abs(power).reshape(len(power), -1).argmax(axis=-1), power.shape[-1])
    return power[years, :, column], power[years, row, :]


def floquet_vectors(steps: list[Array]) -> Floquet:
    """For the propagators of each interval, (years, l, l). Each vector's largest entry is 1."""
    right, left = dominant(product(steps))
    before, worth = [], []
    for step, step_back in zip(steps, reversed(steps), strict=True):
        before.append(right / right.max(axis=-1, keepdims=True))
        worth.append(left / left.max(axis=-1, keepdims=True))
        right, left = np.matvec(step, before[-1]), np.vecmat(worth[-1], step_back)
    return Floquet(np.stack(before, axis=1), np.stack(worth[::-1], axis=1))


def _normalise(matrices: Array) -> Array:
    """Scale each matrix to size 1, in place, and give the sizes that they had."""
    flat = matrices.reshape(len(matrices), -1)
    size = np.sqrt(np.vecdot(flat, flat))
    flat *= 1 / size[:, None]
    flat += FLOOR[flat.dtype.type]
    return size


def _log_radius(steps: list[Array]) -> tuple[Array, Array]:
    """ln ρ of the product of `steps`, and a bound on its error."""
    with np.errstate(all="ignore"):
        before, worth = (vectors.astype(float) for vectors in floquet_vectors(steps))
        log_size, floored, states = 0.0, 0.0, before[:, 0]
        for j, step in enumerate(steps):
            after = np.matvec(step, states.astype(np.float32)).astype(float)
            floored += (
                FLOORS
                * FLOOR[np.float32]
                * worth[:, j].sum(axis=-1)
                * states.sum(axis=-1)
                / np.vecdot(worth[:, j], after)
            )
            size = after.max(axis=-1)
            log_size, states = log_size + np.log(size), after / size[:, None]
        factors = np.log(states / before[:, 0])
        least, most = factors.min(axis=-1), factors.max(axis=-1)
    return log_size + (least + most) / 2, (most - least) / 2 + floored


def propagators_over(cycle: LifeCycle, growth: Array, lengths: Array, precision: Precision) -> list[Array]:
    """`propagators` over each of the ascending `lengths`. Whole days share the work of one day."""
    if (lengths % 1).any():
        return [propagators(cycle, growth, length, precision) for length in lengths]
    doubled = [propagators(cycle, growth, 1.0, precision, _FEWEST_STEPS / min(lengths[0], 32))]
    result: list[Array] = []
    while 2 ** len(doubled) <= lengths[-1]:
        doubled.append(times(doubled[-1], doubled[-1]))
    for more in np.diff(lengths, prepend=0).astype(int).tolist():
        factors = [power for bit, power in enumerate(doubled) if more >> bit & 1]
        result.append(reduce(times, factors + result[-1:]))
    return result
