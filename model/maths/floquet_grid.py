"""The exact Λp of many years at once."""

from collections.abc import Callable

import numpy as np

from ..aliases import Array, Progress, silent
from .lifecycle import Rates
from .seasons import lambda_exact


def lambda_exact_grid(
    rates_at: Callable[[Array], Rates], temperature: Array, days: Array, progress: Progress = silent
) -> Array:
    """The Floquet exponent of each row of `temperature` (years, intervals), to 1e-5 a day; NaN stays NaN."""
    parts = []
    for start in range(0, len(temperature), 200):
        progress(start / len(temperature), "Solving each cell's year")
        parts.append(lambda_exact(rates_at(temperature[start : start + 200]), days))
    return np.concatenate(parts)
