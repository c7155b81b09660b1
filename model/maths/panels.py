"""A small table of a costly, array-valued function of temperature: parabolas on panels, narrow where it bends."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..aliases import Array
from .lifecycle import Rates

_TICKS = 2**18  # panels end on this many even steps, so that finding one is a look-up
_WIDEST = _TICKS // 8
_SCAN_STEP = 64


@dataclass(frozen=True, eq=False)
class Panels:
    """Panel p runs from `low + edges[p]·step` to the next edge, and has `values[2p : 2p + 3]` at its start,
    middle and end. A `rough` panel is not to be trusted.
    """

    low: float
    step: float
    edges: Array
    values: Array
    rough: Array

    def locate(self, temperature: Array) -> tuple[Array, Array]:
        """The panel that holds each temperature, and how far along it that lies, from 0 to 1."""
        position = (temperature - self.low) / self.step
        panel = self._panel_at.take(position.astype(np.intp), mode="clip")
        position -= self.edges.take(panel)
        position /= np.diff(self.edges).take(panel)
        return panel, position

    @cached_property
    def _panel_at(self) -> Array:
        return np.repeat(np.arange(len(self.rough), dtype=np.int16), np.diff(self.edges))


def weights(along: Array) -> Array:
    """(3, ...): the weights of a panel's start, middle and end in the value `along` it."""
    return np.stack([(1 - along) * (1 - 2 * along), 4 * along * (1 - along), along * (2 * along - 1)])


def panelled(
    quantity: Callable[[Rates], Array],
    rates_at: Callable[[Array], Rates],
    limits: tuple[float, float],
    fits: Callable[[Array, Array], Array],
    most: int,
) -> Panels:
    """Tabulate `quantity` between `limits`, halving each panel until `fits(parabola, truth)` at its quarters.

    The halves of a panel that fits are kept, so the table is about eight times better than `fits` asks.
    A panel that does not fit at the finest step, or once there are `most` panels, is left rough.
    One where the quantity is NaN throughout fits.
    """
    low, step = limits[0], max(limits[1] - limits[0], 1e-6) / _TICKS
    edges = _first_edges(rates_at(low + np.arange(0, _TICKS + 1, _SCAN_STEP) * step).fecundity)
    values = quantity(rates_at(low + np.union1d(edges, (edges[1:] + edges[:-1]) / 2) * step))
    rough = np.ones(len(edges) - 1, dtype=bool)
    while (split := np.flatnonzero(rough & (np.diff(edges) > 1))[: max(most - len(rough), 0)]).size:
        start, width, quarters = edges[split], np.diff(edges)[split], []
        rough[split] = False
        for along in np.array([0.25, 0.75]):
            quarters.append(quantity(rates_at(low + (start + along * width) * step)))
            nodes = [values[2 * split + i] for i in range(3)]
            first, second, third = weights(along).tolist()
            parabola = first * nodes[0] + second * nodes[1] + third * nodes[2]
            undefined = np.isnan([node.reshape(len(split), -1)[:, 0] for node in nodes]).all(axis=0)
            rough[split] |= ~(fits(parabola, quarters[-1]) | undefined)
        values = np.insert(
            values, np.concatenate([2 * split + 1, 2 * split + 2]), np.concatenate(quarters), axis=0
        )
        edges, rough = (
            np.insert(edges, split + 1, start + width // 2),
            np.insert(rough, split + 1, rough[split]),
        )
    return Panels(low, step, edges, values, rough)


def _first_edges(eggs: Array) -> Array:
    """Even edges, and more towards a peak of fecundity that is narrow enough to hide between them."""
    edges, width = list(range(0, _TICKS + 1, _WIDEST)), _WIDEST
    peak = min(int(eggs.argmax()) * _SCAN_STEP, _TICKS - 1)
    while eggs[np.array(edges) // _SCAN_STEP].max() < eggs.max() / 2:
        width //= 2
        edges += [peak // width * width, (peak // width + 1) * width]
    return np.unique(edges)
