"""Propagators in a few coordinates, tabulated by temperature, with what is known of their faults."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..aliases import Array
from .chunks import in_threads
from .cycle import LifeCycle
from .floquet import FLOOR, FLOORS, propagators_over, rough_growth
from .floquet_basis import Basis
from .panels import Panels, panelled

PROBES = 3
"""Mixtures of the coordinates left out. Their root sum of squares estimates the size of what a step loses."""

_FIRST_PANELS = 32
_MOST_PANELS = 1_500
_NEIGHBOURS = np.arange(-6, 6)  # the sample intervals that judge a panel, counted from the nearest in warmth
_UNSAMPLED = 0.05  # what a panel's plain relative error counts for, on behalf of years unlike the sample
_MARGIN = 1.5  # on a parabola's estimated error
_BLEND = 0.1
"""A propagator's scale is a norm of this power over the plankton's and the bank's. Their sum would turn sharply where
one overtakes the other, and need more panels there."""
_ROUNDING = 128  # of each entry, in units of its last place
_ENTRIES_AT_A_TIME = 90_000


@dataclass(frozen=True, eq=False, kw_only=True)
class Steps:
    """A table cut to `size` coordinates, as sweeps take it. The arrays begin with the axes (lengths, panels).

    A parabola is its coefficients of 1, x and x², where x runs from −1 to 1 across the panel.
    """

    size: int
    banks: int
    panels: Panels
    forward: Array
    """(..., to + 1, 3 × from): the parabola of the step's matrix. The last row counts the animals that it gives."""
    log_scale: Array
    """(..., 3): a propagator is its matrix times e to this parabola, which is NaN on a rough panel."""
    backward: Array
    """(..., from + from + probes, to): the step at a panel's middle, an estimate of its error, and its probes."""
    losing: Array
    """(..., probes, from): what the step puts outside the coordinates."""
    fading: Array
    """The factor by which a step shrinks what the coordinates leave out."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Table:
    """What `Steps` are cut from. Matrices are (to, from), in all the coordinates tabulated and then their probes."""

    banks: int
    animals: Array
    """How many each coordinate stands for."""
    panels: Panels
    parabolas: Array
    """(3, lengths, panels, to, from)."""
    errors: Array
    log_scale: Array
    fading: Array

    def cut(self, size: int) -> Steps:
        middle = self.parabolas[0]
        probes = _probes(middle.shape[-1] - size).astype(middle.dtype)
        dropped = middle[..., size:-PROBES, size:-PROBES]
        once = np.matvec(dropped, np.ones(dropped.shape[-1], dtype=middle.dtype))
        backward = [
            middle[..., :size, :size],
            self.errors[..., :size, :size],
            middle[..., :size, size:] @ probes.T,
        ]
        forward = np.concatenate(self.parabolas[..., :size, :size], axis=-1)
        return Steps(
            size=size,
            banks=self.banks,
            panels=self.panels,
            forward=np.concatenate([forward, self.animals[None, :size] @ forward], axis=-2),
            log_scale=self.log_scale,
            backward=np.ascontiguousarray(np.concatenate(backward, axis=-1).swapaxes(-1, -2)),
            losing=probes @ middle[..., size:, :size],
            fading=np.fmax(self.fading, _ratio(np.matvec(dropped, once), once)),
        )


def tabulated(
    cycle_at: Callable[[Array], LifeCycle],
    basis: Basis,
    size: int,
    limits: tuple[float, float],
    lengths: Array,
    tolerance: float,
) -> Table:
    """The panels halve until they give the growth of the sample intervals nearest to them within `tolerance` a day."""
    order = np.argsort(basis.temperature, axis=None)
    sampled = basis.temperature.take(order)
    vectors = [part[..., :size].reshape(-1, size)[order] for part in basis.vectors]

    def miss(error: Array, value: Array, temperature: Array) -> Array:
        near = np.searchsorted(sampled, temperature)[:, None] + _NEIGHBOURS
        before, worth = (part.take(near, axis=0, mode="clip") for part in vectors)
        step, fault = _unpacked(value[:, -1])[0][:, :size, :size], _errors(error[:, -1], value[:, -1])
        in_growth = np.abs(np.vecdot(worth @ fault, before) / np.vecdot(worth @ step, before)).max(axis=-1)
        plankton = [part[:, basis.banks :, basis.banks :].reshape(len(part), -1) for part in (fault, step)]
        return np.maximum(in_growth, _UNSAMPLED * _ratio(*plankton)) / (tolerance * lengths[-1])

    panels = panelled(_packer(basis, size, lengths), cycle_at, limits, miss, _MOST_PANELS, _FIRST_PANELS)
    matrices, fading, log_scale = _unpacked(panels.values.swapaxes(0, 1))
    parabolas = _parabolas(matrices.astype(basis.precision, order="C"))
    signs = np.random.default_rng(0).choice(np.array([-1, 1], dtype=basis.precision), (size, size))
    errors = _errors(panels.errors, panels.values[1::2]).swapaxes(0, 1).astype(basis.precision, order="C")
    errors *= _MARGIN
    errors += _ROUNDING * np.finfo(basis.precision).eps * signs * parabolas[0, ..., :size, :size]
    animals = basis.lift[:, :size].sum(axis=0)
    floors = FLOORS * FLOOR[basis.precision] * np.outer(basis.lower[:size].sum(axis=1), animals)
    errors += floors.astype(basis.precision)
    return Table(
        banks=basis.banks,
        animals=animals.astype(basis.precision),
        panels=panels,
        parabolas=parabolas,
        errors=errors,
        log_scale=np.moveaxis(np.where(panels.rough, np.nan, _parabolas(log_scale)), 0, -1),
        fading=fading[:, 1::2].astype(basis.precision),
    )


def _packer(basis: Basis, size: int, lengths: Array) -> Callable[[LifeCycle], Array]:
    """What a node holds for each length of interval: a flat matrix of `size` coordinates and their probes, then the
    fading of what they leave out, then the logarithm of the scale of both."""
    probes = _probes(len(basis.lower) - size)
    lower = np.concatenate([basis.lower[:size], probes @ basis.lower[size:]])
    lift = np.concatenate([basis.lift[:, :size], basis.lift[:, size:] @ probes.T], axis=1)
    plankton = len(lift) - basis.banks
    # Beside the coordinates and probes go the sum of the probes, whose fading is measured, and that of the plankton.
    columns = np.column_stack([lift, lift[:, size:].sum(axis=1), np.arange(len(lift)) < plankton])
    rest_lower, rest_lift = basis.lower[size:].T, basis.lift[:, size:].T

    def packed(cycle: LifeCycle) -> Array:
        growth = rough_growth(cycle)
        values = np.empty((len(growth), len(lengths), len(lower) ** 2 + 2))

        def pack(rows: Array) -> None:
            by_length = propagators_over(cycle[rows], growth[rows], lengths, basis.precision)
            # In double precision, since a coordinate can be a small difference of large terms.
            steps = np.stack(by_length, axis=1, dtype=float)
            moved = (steps.reshape(-1, len(lift)) @ columns).reshape(*steps.shape[:-1], -1)
            total = moved[:, :, :plankton, -1].sum(axis=-1)
            if basis.banks:
                total = (total**_BLEND + steps[..., -1, -1] ** _BLEND) ** (1 / _BLEND)
            once = moved[..., -2] @ rest_lower
            twice = np.matvec(steps, once @ rest_lift) @ rest_lower
            values[rows, :, :-2] = (lower @ moved[..., :-2]).reshape(*total.shape, -1) / total[..., None]
            values[rows, :, -2] = _ratio(twice, once) / total
            values[rows, :, -1] = np.outer(growth[rows], lengths) + np.log(total)

        in_threads(pack, np.arange(len(growth)), _ENTRIES_AT_A_TIME // cycle.states**2)
        return values

    return packed


def _unpacked(values: Array) -> tuple[Array, Array, Array]:
    side = round((values.shape[-1] - 2) ** 0.5)
    return values[..., :-2].reshape(*values.shape[:-1], side, side), values[..., -2], values[..., -1]


def _errors(errors: Array, values: Array) -> Array:
    """The error of the coordinates' matrix, with that of its scale."""
    in_matrices, _, in_scale = _unpacked(errors)
    kept = ..., slice(-PROBES), slice(-PROBES)
    return in_matrices[kept] + in_scale[..., None, None] * _unpacked(values)[0][kept]


def _parabolas(nodes: Array) -> Array:
    """(3, lengths, panels, ...), for `nodes` (lengths, nodes, ...)."""
    start, middle, end = nodes[:, :-1:2], nodes[:, 1::2], nodes[:, 2::2]
    return np.stack([middle, (end - start) / 2, (start + end) / 2 - middle])


@cache
def _probes(count: int) -> Array:
    """(probes, count): the first two of the coordinates left out, which hold most, and a random mixture of the rest."""
    mixtures = np.eye(PROBES, count)
    mixtures[2, 2:] = np.random.default_rng(0).choice([-1, 1], max(count - 2, 0))
    return mixtures


def _ratio(vectors: Array, others: Array) -> Array:
    """Of their lengths; 0 where both are 0."""
    return np.sqrt(np.fmax(np.vecdot(vectors, vectors) / np.vecdot(others, others), 0))
