"""Time means of an interpolated function, as a matrix of weights on the function's values at even nodes."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from ..aliases import Array


class Lattice(NamedTuple):
    """Evenly spaced nodes along each axis of the water, read linearly."""

    axes: tuple[Array, ...]

    @classmethod
    def spanning(cls, water: Sequence[Array], counts: Sequence[int]) -> Self:
        """`counts` nodes over the range of each array in `water`, which has no NaN."""
        spans = zip(water, counts, strict=True)
        return cls(tuple(np.linspace(float(v.min()), float(v.max()) + 1e-9, count) for v, count in spans))

    def nodes(self) -> list[Array]:
        """The coordinates of every node, an array an axis."""
        return [grid.reshape(-1) for grid in np.meshgrid(*self.axes, indexing="ij")]

    def weights(self, water: Sequence[Array], shares: Array) -> Array:
        """(years, nodes): W such that W @ f(nodes) is Σⱼ sharesⱼ·f(waterⱼ), for water (years, intervals)."""
        years, size = len(water[0]), int(np.prod([len(axis) for axis in self.axes]))
        sides = []
        for axis, values in zip(self.axes, water, strict=True):
            position = (values - axis[0]) / (axis[1] - axis[0])
            below = np.clip(position.astype(np.intp), 0, len(axis) - 2)
            sides.append([(below, below + 1 - position), (below + 1, position - below)])
        indices, parts = [], []
        for corner in itertools.product(*sides):
            index, part = np.arange(years)[:, None], shares
            for axis, (node, weight) in zip(self.axes, corner, strict=True):
                index, part = index * len(axis) + node, part * weight
            indices.append(index)
            parts.append(part)
        return np.bincount(np.ravel(indices), np.ravel(parts), years * size).reshape(years, size)
