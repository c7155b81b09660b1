"""What happens in the tank, for a departure in the middle of each month."""

from dataclasses import dataclass

import numpy as np

from ..aliases import Array
from ..analysis import growth
from ..analysis.verdict import extrapolated
from ..species import Species, vital_rates
from ..units import DAYS_PER_YEAR, knots_to_km_per_day
from .route import Passage

BOUNDS = ("breeding", "no_births")
"""The first axis of whatever depends on survival in the tank: its upper bound, then its lower."""

_DAYS_PER_MONTH = DAYS_PER_YEAR / 12


@dataclass(frozen=True, eq=False)
class Tank:
    days: Array
    """(samples,): time since departure."""
    temperature: Array
    """(12, samples) in °C."""
    log_survival: Array
    """(bounds, 12, samples): log₁₀ of the animals present for each one loaded."""
    outside: Array
    """(12,): the share of the voyage spent outside the range that the rates were fitted over."""

    @property
    def arrival_months(self) -> Array:
        """(12,): the month, from 0, in which each departure arrives."""
        return (np.arange(12) + int(self.days[-1] / _DAYS_PER_MONTH + 0.5)) % 12


def carry(species: Species, passage: Passage, speed: float, salinity: Array, mortality: float) -> Tank:
    """The tank follows the sea's temperature and keeps the source's `salinity` (12,). `speed` is in knots.

    What arrives lies between exp(∫λ dt), with breeding, and exp(−∫μ dt), with no births. A measured
    `mortality` per day replaces both, unless it is NaN.
    """
    days = passage.samples.km / knots_to_km_per_day(speed)
    whole, part = np.divmod(np.arange(12)[:, None] + days / _DAYS_PER_MONTH, 1)
    before, after = (passage.temperature[np.arange(days.size), (whole.astype(int) + k) % 12] for k in (0, 1))
    temperature = before + part * (after - before)
    if np.isnan(mortality):
        water = growth.held(species, temperature), salinity[:, None]
        rates = np.stack([growth.growth_rate(species, *water), -vital_rates(species, *water).mortality])
        outside = extrapolated(species, temperature, salinity[:, None]).mean(axis=-1)
    else:
        rates, outside = np.full((len(BOUNDS), *temperature.shape), -mortality), np.zeros(12)
    steps = (rates[..., 1:] + rates[..., :-1]) / 2 * np.diff(days)
    integral = np.concatenate([0 * steps[..., :1], np.cumsum(steps, axis=-1)], axis=-1)
    return Tank(days, temperature, integral / np.log(10), outside)
