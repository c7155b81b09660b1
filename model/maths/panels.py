"""A small table of a costly, array-valued function of temperature: parabolas on panels, narrow where it bends."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from ..aliases import Array
from .cycle import LifeCycle

Cycle = TypeVar("Cycle", bound=LifeCycle)

_FINEST_STEPS = 2**17  # every edge lies on one, so that a temperature's panel can be looked up
_SCAN_STEPS = 2**11
_LEAST_RANGE = 1e-3  # °C
_HIDDEN = 0.25  # of a rate's range
_ROUNDING = 1e-11  # of a rate's size
_KINK_REACH, _KINK_HEIGHT = 4, 6  # a third difference this many times those so many steps away marks a kink

# What is left of a parabola's miss once its panel is halved. At a kink the worst error can hide from the test.
_SMOOTH, _KINKED = 1 / 8, 2


@dataclass(frozen=True, eq=False, kw_only=True)
class Panels:
    """Panel p runs from `edges[p]` to the next edge, and has `values[2p : 2p + 3]` at its start, middle and end.

    `errors[p]` estimates how far its parabola strays. A `rough` panel is not to be trusted.
    """

    edges: Array
    values: Array
    errors: Array
    rough: Array

    def holding(self, temperature: Array) -> Array:
        """The panel that holds each temperature."""
        return self._panel_at.take(self._steps(temperature).astype(np.intp), mode="clip")

    def locate(self, temperature: Array) -> tuple[Array, Array]:
        """The panel that holds each temperature, and how far along it that lies, from 0 to 1."""
        panel = self.holding(temperature).astype(np.intp)
        return panel, (temperature - self.edges.take(panel)) / np.diff(self.edges).take(panel)

    def _steps(self, temperature: Array) -> Array:
        return (temperature - self.edges[0]) * (_FINEST_STEPS / (self.edges[-1] - self.edges[0]))

    @cached_property
    def _panel_at(self) -> Array:
        """The panel of each of the finest steps."""
        widths = np.diff(np.rint(self._steps(self.edges))).astype(int)
        return np.repeat(np.arange(len(widths), dtype=np.min_scalar_type(len(widths))), widths)


def weights(along: Array) -> Array:
    """(3, ...): the weights of a panel's start, middle and end in the value `along` it."""
    return np.stack([(1 - along) * (1 - 2 * along), 4 * along * (1 - along), along * (2 * along - 1)])


def panelled(
    quantity: Callable[[Cycle], Array],
    cycle_at: Callable[[Array], Cycle],
    limits: tuple[float, float],
    miss: Callable[[Array, Array, Array], Array],
    most: int,
    first: int = 8,
) -> Panels:
    """Tabulate `quantity` between `limits`, halving panels until they fit.

    A panel fits if `miss(error, value, temperature)` at its middle, a multiple of the tolerance, is under 1.
    There are `first` panels to begin with, a power of 2. A half's error is judged by how far the whole panel's
    parabola missed its middle. A panel that does not fit at the finest step, or once there are `most` panels, is
    left rough. One where the quantity is NaN throughout fits.
    """
    low, step = limits[0], max(limits[1] - limits[0], _LEAST_RANGE) / _FINEST_STEPS
    scan = np.arange(0, _FINEST_STEPS + 1, _FINEST_STEPS // _SCAN_STEPS)
    rates = _rates(cycle_at(low + step * scan))
    kinks = scan[_kinks(rates)]
    is_kink = np.zeros(_FINEST_STEPS + 1, dtype=bool)
    is_kink[kinks] = True
    edges = np.union1d(scan[_first_edges(rates, first)], kinks)
    start, width = edges[:-1], np.diff(edges)
    nodes = _Nodes(lambda steps: quantity(cycle_at(low + step * steps)))
    kept, count = [], len(start)
    while len(start):
        left, early, middle, late, right = nodes.at(start + width * np.linspace(0, 1, 5)[:, None])
        truth = np.concatenate([early, late])
        parabola = np.concatenate([3 * left + 6 * middle - right, 3 * right + 6 * middle - left]) / 8
        kinked = np.tile(is_kink[start] | is_kink[start + width], 2)
        error = ((parabola - truth).T * np.where(kinked, _KINKED, _SMOOTH)).T
        undefined = np.isnan([node.reshape(len(start), -1)[:, 0] for node in (left, middle, right)]).all(
            axis=0
        )
        count += len(start)
        start, width = _halves(start, width)
        misses = miss(error, truth, low + step * (start + width / 2))
        worse = np.tile(np.where(undefined, 0, misses.reshape(2, -1).max(axis=0)), 2)
        rough = ~(worse < 1)
        split = rough & (width % 2 == 0) & (count < most)
        kept.append([part[~split] for part in (start, error, rough)])
        # A half that is sure to fail in its turn is not tried, since each round has its fixed costs.
        twice = split & (misses * _SMOOTH > 1) & (width % 4 == 0)
        count += int(twice.sum())
        once = split & ~twice
        quarters = _halves(start[twice], width[twice])
        start, width = np.append(start[once], quarters[0]), np.append(width[once], quarters[1])

    start, error, rough = (np.concatenate(parts) for parts in zip(*kept, strict=True))
    order = np.argsort(start)
    edges = np.append(start[order], _FINEST_STEPS)
    values = nodes.at(np.union1d(edges, (edges[:-1] + edges[1:]) / 2))
    return Panels(edges=low + step * edges, values=values, errors=error[order], rough=rough[order])


class _Nodes:
    """The values of a costly function, each computed once."""

    def __init__(self, function: Callable[[Array], Array]) -> None:
        self._function = function
        self._places = self._values = np.empty(0)

    def at(self, places: Array) -> Array:
        new = np.setdiff1d(places, self._places)
        if new.size:
            values = self._function(new)
            self._values = np.concatenate([self._values, values]) if self._places.size else values
            self._places = np.append(self._places, new)
        order = np.argsort(self._places)
        return self._values[order[np.searchsorted(self._places, places, sorter=order)]]


def _halves(start: Array, width: Array) -> tuple[Array, Array]:
    return np.concatenate([start, start + width // 2]), np.tile(width // 2, 2)


def _rates(cycle: LifeCycle) -> Array:
    """(rates, temperatures): the curves that a life cycle is made from."""
    rates = [cycle.fecundity, cycle.adult_mortality, cycle.rate[:, 0]]
    if cycle.bank is not None:
        rates.append(cycle.bank.share)
    return np.array(rates)


def _kinks(rates: Array) -> Array:
    """The points of the scan either side of each place where a rate turns abruptly, as at a threshold."""
    jerk = np.abs(np.diff(rates, n=3))
    padded = np.pad(jerk, [(0, 0), (_KINK_REACH, _KINK_REACH)], mode="reflect")
    around = np.maximum(padded[:, : -2 * _KINK_REACH], padded[:, 2 * _KINK_REACH :])
    noise = _ROUNDING * np.abs(rates).max(axis=1, keepdims=True)
    marked = (jerk > _KINK_HEIGHT * around + noise).any(axis=0)
    changes = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    # Third difference i spans points i to i + 3.
    return np.union1d(changes[::2], changes[1::2] + 2)


def _first_edges(rates: Array, count: int) -> Array:
    """Even points of the scan, and more around any peak or dip that is narrow enough to hide between them."""
    points = np.arange(_SCAN_STEPS + 1)
    edges = points[:: _SCAN_STEPS // count]
    for rate in rates:
        allowed = _HIDDEN * np.ptp(rate) + _ROUNDING * np.abs(rate).max()
        while True:
            miss = np.abs(rate - np.interp(points, edges, rate[edges]))
            hides = np.maximum.reduceat(miss, edges[:-1]) > allowed
            if not hides.any():
                break
            edges = np.union1d(edges, (edges[:-1] + edges[1:])[hides] // 2)
    return edges
