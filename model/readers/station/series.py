"""Looking at readings as an oceanographer would. Days are counted from 1970, and readings are in order of time.

Every test asks for a change that water cannot make, measured against how much this record's own water moves.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...aliases import Array

_YEAR = 365.25
_ICE = (-2.2, 0.6)
"""°C: water under ice holds one value for months."""
_WARM_SPIKE, COLD_SPIKE = 5.0, 9.0
"""°C. Upwelling can chill a coast by 8 °C from one reading to the next; nothing warms it so fast."""
_MATTERS = 0.1
"""A change in a monthly mean, in °C, that is worth a question."""


class Daily(NamedTuple):
    days: Array
    mean: Array
    range: Array
    which: Array
    """Each reading's place among the days."""


def by_day(days: Array, values: Array) -> Daily:
    starts = np.flatnonzero(np.diff(days, prepend=days[0] - 1))
    counts = np.diff(starts, append=len(days))
    ranges = np.maximum.reduceat(values, starts) - np.minimum.reduceat(values, starts)
    return Daily(
        days[starts],
        np.add.reduceat(values, starts) / counts,
        ranges,
        np.repeat(np.arange(len(starts)), counts),
    )


def season(days: Array, values: Array) -> Callable[[Array], Array] | None:
    """The usual value on any day, by two harmonics that outliers do not move; None with under eight months."""

    def terms(when: Array) -> Array:
        angles = np.outer(2 * np.pi * when / _YEAR, [1, 2])
        return np.column_stack([np.ones(len(when)), np.cos(angles), np.sin(angles)])

    if len(np.unique(_months(days))) < 8:
        return None
    design, weights = terms(days), np.ones(len(days))
    for _ in range(8):
        fit = np.linalg.lstsq(design * weights[:, None], values * weights, rcond=None)[0]
        misses = np.abs(values - design @ fit)
        weights = 1 / np.sqrt(1 + (misses / max(3 * np.median(misses), 0.1)) ** 2)
    return lambda when: terms(when) @ fit


def is_seasonal(days: Array, values: Array) -> bool | None:
    """Whether the time of year explains most of the variation; None if the record is too short to say."""
    daily = by_day(days, values)
    usual = season(daily.days, daily.mean)
    return None if usual is None else bool(np.var(daily.mean - usual(daily.days)) < 0.5 * np.var(daily.mean))


def standing_out(days: Array, values: Array, these: Array, others: Array) -> float:
    """How far `these` readings typically lie from what the `others` lead one to expect, with its sign.

    It is 0 where that is within the others' own scatter, or too little to move any month's mean.
    """
    if not these.any() or others.sum() < 3:
        return 0.0
    daily = by_day(days[others], values[others])
    usual = season(daily.days, daily.mean)
    anomaly = daily.mean - (usual(daily.days) if usual else 0)
    when = days[these]
    misses = values[these] - (usual(when) if usual else 0)
    steps = np.diff(daily.days)
    after = np.clip(np.searchsorted(daily.days, when), 0, len(daily.days) - 1)
    gaps = np.abs(daily.days[after] - when) + np.abs(when - daily.days[np.maximum(after - 1, 0)])
    near = np.isin(when, daily.days) | (gaps <= max(10, 3.5 * np.median(steps) if steps.size else 0))
    if near.mean() >= 0.5:
        misses, when = (misses - np.interp(when, daily.days, anomaly))[near], when[near]
        within_days = np.median(np.abs(values[others] - daily.mean[daily.which]))
        scatter = within_days + (np.median(np.abs(np.diff(anomaly))) if steps.size else 0)
        biased = abs(np.median(misses)) > max(1, 5 * scatter / np.sqrt(len(np.unique(when))))
        apart = biased or np.median(np.abs(misses)) > max(0.5, 4 * scatter)
    else:  # A stretch of its own can only be held against the season, from which whole years depart.
        apart = usual is not None and np.median(np.abs(misses)) > max(1.5, 5 * np.median(np.abs(anomaly)))
    effect = np.bincount(_months(when), misses, 12) / np.maximum(np.bincount(_months(days), minlength=12), 1)
    if not apart or np.abs(effect).max() < _MATTERS:
        return 0.0
    return float(np.copysign(np.median(np.abs(misses)), np.median(misses)))


def spikes(days: Array, values: Array) -> tuple[Array, Array]:
    """Readings that are far from those on both sides; and those nearly so, which could be real."""
    jump = _unusual_jumps(days, values)
    found = (jump > _WARM_SPIKE) | (jump < -COLD_SPIKE) | _explained(values, jump, (10, 0.1, -1))
    return found, (jump != 0) & ~found


def slipped(days: Array, values: Array) -> Array:
    """Readings that are far from those on both sides, and would not be with their decimal point moved."""
    return _explained(values, _unusual_jumps(days, values), (10, 0.1))


def _unusual_jumps(days: Array, values: Array) -> Array:
    """How far each reading lies from what its neighbours and the season suggest; 0 where that is usual."""
    if len(values) < 8:
        return np.zeros(len(values))
    daily = by_day(days, values)
    usual = season(daily.days, daily.mean)
    anomaly = values - (usual(daily.days)[daily.which] if usual else 0)
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(anomaly, 2, mode="reflect"), 5)
    jump = anomaly - np.sort(windows, axis=1)[:, 2]
    return np.where(np.abs(jump) > max(3.5, 6 * np.quantile(np.abs(np.diff(anomaly)), 0.7)), jump, 0)


def _explained(values: Array, jump: Array, factors: tuple[float, ...]) -> Array:
    """Whether one of `factors`, for a slipped point or a lost sign, takes away most of each jump."""
    return np.any(
        [np.abs(values * factor - (values - jump)) < np.abs(jump) / 4 for factor in factors], axis=0
    )


def marks(days: Array, values: Array, marked: Array, far: float) -> Array:
    """The `marked` readings, such as exact zeros, that lie `far` from the others on both sides: a logger's codes."""
    others = np.flatnonzero(~marked)
    if not others.size:
        return np.zeros(len(values), dtype=bool)
    after = np.searchsorted(others, np.arange(len(values)))
    sides = others[np.clip([after - 1, after], 0, len(others) - 1)]
    # Between readings that are weeks apart, water has time to freeze or a river to flood.
    allowed = np.where(np.abs(days[sides] - days) <= 14, far, 2.5 * far)
    return marked & (np.abs(values[sides] - values) > allowed).all(axis=0)


def stuck(days: Array, values: Array) -> Array:
    """A sensor that holds one value, or for weeks only flickers in its last digit."""
    return _held(days, values, 0) | _held(days, np.round(values, 1), 14)


def _held(days: Array, values: Array, least_days: int) -> Array:
    """Runs of one value, far longer than the record's other runs, through which the water must have moved."""
    starts = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    counts = np.diff(starts, append=len(values))
    spans, found = days[starts + counts - 1] - days[starts], np.zeros(len(values), dtype=bool)
    if len(starts) < 6:
        return found
    step = np.median(np.abs(np.diff(values[starts])))
    long = (counts >= max(5, 5 * np.quantile(counts, 0.75))) & (spans >= np.where(counts > 48, 2, 7))
    long &= spans >= least_days
    for start, count, span in zip(starts[long], counts[long], spans[long], strict=True):
        value, end = values[start], start + count
        jump = max(abs(values[max(start - 1, 0)] - value), abs(values[min(end, len(values) - 1)] - value))
        if _ICE[0] <= value <= _ICE[1]:
            found[start:end] = jump > 8
        else:
            # Rounding holds a value for longer the coarser it is: for weeks, at 0.1 °C and the turn of a season.
            unending = count > 10 and span > 20 + 200 * step
            found[start:end] = unending or jump > max(4 * step, 0.5 if count > 20 else 2)
    return found


def recurring(days: Array, values: Array, far: float) -> Array:
    """One exact value that juts out from the readings on both sides again and again, whatever the season."""
    steps = np.diff(values)
    jutting = 1 + np.flatnonzero(
        (steps[:-1] * steps[1:] < 0) & (np.minimum(abs(steps[:-1]), abs(steps[1:])) > far)
    )
    if not jutting.size:
        return np.zeros(len(values), dtype=bool)
    distinct, counts = np.unique(values[jutting], return_counts=True)
    same = values == distinct[counts.argmax()]
    rare = same.sum() <= min(3 * counts.max(), len(values) / 3)
    return same & (rare and len(np.unique(_months(days[jutting[same[jutting]]]))) > 4)


def like_air(days: Array, values: Array, named_water: bool) -> str:
    """Why the readings, impossible ones included, seem to be of air; empty if they do not."""
    frost = (values < -3) & (values > -40)
    in_one_season = frost.any() and np.abs(np.exp(2j * np.pi * days[frost] / _YEAR).mean()) > 0.6
    # Air passes through the first degrees of frost, where a broken sensor leaps.
    if (
        frost.mean() > 0.01
        and len(np.unique(values[frost])) > 2
        and values[frost].max() > -4.5
        and in_one_season
    ):
        return f"{frost.mean():.0%} of them are below −3 °C"
    liquid = (values > -3) & (values < 50)
    if liquid.sum() < 30:
        return ""
    daily = by_day(days[liquid], values[liquid])
    counts = np.bincount(daily.which)
    usual = np.bincount(counts).argmax()
    # A tide comes later each day and averages out; the sun does not.
    if usual > 1 and (counts == usual).sum() > 14:
        cycle = np.ptp(values[liquid][(counts == usual)[daily.which]].reshape(-1, usual).mean(axis=0))
        if cycle > (5.5 if named_water else 4.5):
            return f"they rise and fall by {cycle:.0f} °C with the time of day"
    changes = np.abs(np.diff(daily.mean))[np.diff(daily.days) == 1]
    if len(changes) > 30 and np.median(changes) > (2 if named_water else 1.3):
        return f"they change by {np.median(changes):.1f} °C from one day to the next"
    return ""


def _months(days: Array) -> Array:
    return days.astype("M8[D]").astype("M8[M]").astype(int) % 12
