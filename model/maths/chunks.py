"""Working through many rows a few at a time, to bound the memory."""

import numpy as np
from numpy.typing import ArrayLike

from ..aliases import Array


def chunks(chosen: ArrayLike, size: int) -> list[Array]:
    """The indices where `chosen` holds, in even runs of at most `size`; no run is empty."""
    rows = np.flatnonzero(chosen)
    return np.array_split(rows, -(-rows.size // max(size, 1))) if rows.size else []
