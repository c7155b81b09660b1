"""Carrying many years' populations through a table of propagators, and checking each year's answer.

A sweep forward gives each year's population v and its growth. A sweep backward gives w, what each coordinate is
worth to the population's future. A change E to an interval's propagator P moves ln ρ by w·Ev / w·Pv, so the two
sweeps say what the table's faults cost that very year: the coordinates left out, the parabolas and rounding.

Vectors are (coordinates, slots), and `floquet_tiles` says which year is in which slot.
"""

from typing import NamedTuple

import numpy as np

from ..aliases import Array
from .floquet import Floquet, dominant, product
from .floquet_table import PROBES, Steps
from .floquet_tiles import Interval, stepped, tiled

_FREE_SWEEPS, _MOST_SWEEPS = 2, 12  # between them, the share of years that have settled must keep pace
_STILL = 6e-4  # in ln ρ
_STRAGGLERS = 0.03  # the share of years that may be left unsettled, for `solved_slowly`
_CROWD_SQUARINGS = 3  # multipliers crowd if their 8th powers are alike


class Solved(NamedTuple):
    log_radius: Array
    error: Array
    """An estimate, meant to be on the high side."""


class _Sweep(NamedTuple):
    """A year forward. Each interval's `growth` is divided out, which leaves one animal."""

    before: list[Array]
    growth: list[Array]
    final: Array


def solved(steps: Steps, years: Array, length_of: Array, start: Floquet) -> Solved:
    """ln ρ of `years` (intervals, years) by power iteration, from a `start` for all of them or for each."""
    year = tiled(steps, years, length_of)
    first, last = year[0], year[-1]
    worth = _worth_earlier(year, first.seated(start.worth))
    final_worth = _moved(worth, last.from_next)
    sweep = _forward(year, last.seated(start.before))
    for done in range(1, _MOST_SWEEPS + 1):
        states = sweep.final
        sweep = _forward(year, states)
        unsettled = _settling(steps.banks, states, sweep.final, final_worth)[1]
        restless = np.mean(unsettled.take(last.slot) > _STILL)
        is_behind = 1 - restless < (done - _FREE_SWEEPS) / (_MOST_SWEEPS - _FREE_SWEEPS)
        if restless < _STRAGGLERS or is_behind:
            break
    worth, faults = _backward(year, worth, sweep)
    factor, unsettled = _settling(steps.banks, states, sweep.final, _moved(worth, last.from_next))

    log_radius = np.log(factor).take(last.slot).astype(float)
    for interval, growth in zip(year, sweep.growth, strict=True):
        log_radius += (interval.log_scale + np.log(growth)).take(interval.slot)
    error = 2 * unsettled.take(last.slot) + faults.take(first.slot)
    return Solved(log_radius, np.where(np.isfinite(log_radius), error, np.inf))


def solved_slowly(steps: Steps, years: Array, length_of: Array) -> Solved:
    """As `solved`, for years that take long to settle: each starts from the eigenvectors of its own matrix.

    Where n multipliers crowd together, a fault moves them by its n-th root, which is n times the sweeps' estimate.
    """
    panel, along = steps.panels.locate(years)
    x = (2 * along - 1).astype(steps.forward.dtype)
    parabolas = np.split(steps.forward[..., :-1, :], 3, axis=-1)
    by_power = np.stack(parabolas, axis=2).reshape(*steps.fading.shape, 3, -1)
    flat = np.vecmat(np.stack([np.ones_like(x), x, x * x], axis=-1), by_power[length_of[:, None], panel])
    power = product(list(flat.reshape(*years.shape, steps.size, steps.size).astype(float)))
    for _ in range(_CROWD_SQUARINGS):
        power = product([power, power])
    right, left = dominant(power)
    crowd = np.einsum("yii->y", power) * np.vecdot(left, right) / np.vecdot(left, np.matvec(power, right))
    start = Floquet(*(vectors.T.astype(x.dtype, order="C") for vectors in (right, left)))
    log_radius, error = solved(steps, years, length_of, start)
    return Solved(log_radius, error * np.maximum(np.abs(crowd), 1))


def _forward(year: list[Interval], states: Array) -> _Sweep:
    before, growth = [], []
    for interval in year:
        before.append(_moved(states, interval.from_last))
        after = stepped(interval.forward, interval.powers * before[-1])
        growth.append(np.abs(after[-1]))
        states = after[:-1] / growth[-1]
    return _Sweep(before, growth, states)


def _worth_earlier(year: list[Interval], worth: Array) -> Array:
    """`worth` a year earlier."""
    for interval in reversed(year):
        worth = stepped(interval.backward[:, : len(worth)], _moved(worth, interval.from_next))
        worth *= 1 / _size(worth)
    return worth


def _backward(year: list[Interval], worth: Array, sweep: _Sweep) -> tuple[Array, Array]:
    """`worth` a year earlier, and the error in ln ρ that the table's faults may cause.

    What a step loses costs as much as it would have been worth. That unseen worth builds up from each later step's
    probes, and fades. It is carried as a + b·x, where x is its value at the year's end, and so is the error. Since
    the year is a cycle, x = a + b·x in the end.
    """
    count = len(worth)
    worth = worth / np.abs(_dot(worth, sweep.before[0]))
    carried = np.concatenate([worth, np.zeros((4, worth.shape[1]), dtype=worth.dtype)])
    carried[count + 1] = 1
    for interval, states, growth in reversed(list(zip(year, sweep.before, sweep.growth, strict=True))):
        carried = _moved(carried, interval.from_next)
        worth, unseen, error = carried[:count], carried[count : count + 2], carried[count + 2 :]
        met = np.empty((2 * count + 2 * PROBES, states.shape[1]), dtype=states.dtype)
        stepped(interval.backward, worth, out=met[:-PROBES])
        stepped(interval.losing, states, out=met[-PROBES:])
        by_states, left_out = met[: 2 * count].reshape(2, count, -1), met[2 * count :].reshape(2, PROBES, -1)
        value, fault = np.abs(np.einsum("kcy,cy->ky", by_states, states))
        probed, lost = np.sqrt(np.einsum("kpy,kpy->ky", left_out, left_out)) / value
        error += unseen * lost
        # The error counts against the growth at the panel's middle or at the year's own temperature, whichever is less.
        error[0] += fault / np.minimum(value, growth)
        unseen *= interval.fading / value
        unseen[0] += probed
        np.divide(by_states[0], value, out=worth)
    unseen, lasting, error, exposure = carried[count:]
    return carried[:count], np.where(lasting < 1, error + exposure * unseen / (1 - lasting), np.inf)


def _settling(banks: int, before: Array, after: Array, worth: Array) -> tuple[Array, Array]:
    """The factor by which a year raised the population's worth, and its error from a make-up that still changes.

    The bank and the plankton each count by their worth. But if either outgrows the whole it will take over in the
    end, however little it is worth as yet, so that counts in full.
    """
    value = _dot(worth, after)
    factor = value / _dot(worth, before)
    expected = before * factor
    error, outgrowing = np.zeros((2, len(factor)), dtype=worth.dtype)
    for part in (slice(banks), slice(banks, None)):
        error += _size(worth[part]) * _size(after[part] - expected[part])
        outgrowing = np.fmax(outgrowing, _size(after[part]) / _size(expected[part]) - 1)
    return factor, np.maximum(error / np.abs(value), outgrowing)


def _moved(vectors: Array, slots: Array) -> Array:
    return vectors.take(slots, axis=1, mode="wrap")  # no index needs wrapping, but this mode is the quickest


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("cy,cy->y", a, b)


def _size(vectors: Array) -> Array:
    return np.sqrt(_dot(vectors, vectors))
