"""A species' growth in one year of water or in a whole ocean of them.

A few years are solved directly, to rounding error. Many are interpolated, to 1e-5 a day. `temperature` has
the intervals of the year along its last axis, and `salinity` broadcasts against it.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..aliases import Array, Progress, silent
from ..errors import InputError, quoted
from ..maths import chain, lifecycle, seasons
from ..maths.floquet_grid import lambda_exact_grid
from ..maths.lifecycle import Rates
from ..maths.tabulate import interpolated
from ..maths.transition_grid import transition_cost_grid
from ..species import Species, vital_rates
from ..units import MONTH_DAYS

METHODS = {
    "mean": "Mean of the months",
    "paper": "Mean + V (the paper)",
    "rp": "From Rp",
    "exact": "Exact (Floquet)",
}
_LABORIOUS = 1e8  # years × states², for the exact method
_LABORIOUS_YEARS = 400_000  # for the correction V
_RATE_TOLERANCE = 1e-6
_SOLVED_DIRECTLY = 64  # years


def growth_rate(species: Species, temperature: ArrayLike, salinity: ArrayLike | None = None) -> Array:
    """λ, the growth rate per day in constant water."""
    return lifecycle.growth_rate(vital_rates(species, temperature, salinity))


def r0(species: Species, temperature: ArrayLike, salinity: ArrayLike | None = None) -> Array:
    """R0, the offspring of one lifetime in constant water."""
    return lifecycle.r0(vital_rates(species, temperature, salinity))


def held(species: Species, temperature: Array) -> Array:
    """The temperatures that a year is computed with.

    Fitted salinity surfaces run wild above the measured range, so warmer months are held at its top.
    """
    return np.minimum(temperature, species.fitted.temperature[1]) if species.uses_salinity else temperature


def monthly_growth(
    species: Species, temperature: ArrayLike, salinity: ArrayLike | None = None, hold: bool = True
) -> Array:
    """λ in each interval of a year."""
    temperature = np.asarray(temperature)
    temperature = held(species, temperature) if hold else temperature
    if species.uses_salinity and np.asarray(salinity).ndim > 0:
        return growth_rate(species, temperature, salinity)
    return _tabulated(lifecycle.growth_rate, species, temperature, salinity)


def lambda_p(
    species: Species,
    temperature: ArrayLike,
    salinity: ArrayLike | None = None,
    method: str = "mean",
    days: ArrayLike = MONTH_DAYS,
    progress: Progress = silent,
) -> Array:
    """Λp, the growth rate per day over a year whose intervals last `days`. NaN if any interval is missing."""
    require_method(species, method)
    temperature, days = _year(temperature, days)
    if method == "rp":
        return seasons.time_mean(_tabulated(_step_growth, species, temperature), days)
    if method == "exact":
        if temperature.size <= _SOLVED_DIRECTLY * len(days):
            return seasons.lambda_exact(vital_rates(species, temperature), days)
        rows = temperature.reshape(-1, len(days))
        return lambda_exact_grid(partial(vital_rates, species), rows, days, progress).reshape(
            temperature.shape[:-1]
        )
    mean = seasons.time_mean(monthly_growth(species, temperature, salinity), days)
    return mean + v(species, temperature, days) if method == "paper" else mean


def r_p(
    species: Species, temperature: ArrayLike, days: ArrayLike = MONTH_DAYS, with_v: bool = False
) -> Array:
    """Rp, the seasonal counterpart of R0; with the correction V only when asked."""
    require_stages(species, "Rp")
    temperature, days = _year(temperature, days)
    both = _tabulated(_step_rates, species, temperature)
    steps, gains = seasons.time_mean(both[..., 0], days), seasons.time_mean(both[..., 1], days)
    cost = v(species, temperature, days) if with_v else 0
    return seasons.r_p_from_steps(steps, gains + cost, chain.state_count(vital_rates(species, np.nan)))


def v(species: Species, temperature: ArrayLike, days: ArrayLike = MONTH_DAYS) -> Array:
    """V, the 2017 paper's correction to Λp."""
    require_stages(species, "V")
    temperature, days = _year(temperature, days)
    if temperature.size <= _SOLVED_DIRECTLY * len(days):
        cost = seasons.transition_cost(chain.eigenvector(vital_rates(species, temperature)), days)
        return cost + 0 * temperature.sum(axis=-1)
    rows = temperature.reshape(-1, len(days))
    return transition_cost_grid(partial(vital_rates, species), rows, days).reshape(temperature.shape[:-1])


def is_laborious(species: Species, years: int, method: str) -> bool:
    """Whether Λp for this many years may take a second or more, and so should run as a job."""
    if method not in ("exact", "paper") or not species.has_stages:
        return False
    if method == "paper":
        return years > _LABORIOUS_YEARS
    return years * (species.parameters["k"] * (len(species.stage_names) - 1) + 1) ** 2 > _LABORIOUS


def methods_for(species: Species) -> list[str]:
    return list(METHODS) if species.has_stages else ["mean"]


def require_method(species: Species, method: str) -> None:
    if method not in METHODS:
        raise InputError(f"There is no method {quoted(method)}. Choose from {', '.join(METHODS)}.", "method")
    if method not in methods_for(species):
        raise InputError(f"{species.title} has no stage matrix, so only the method “mean” applies.", "method")


def require_stages(species: Species, purpose: str) -> None:
    if not species.has_stages:
        raise InputError(
            f"{purpose} needs a species with separate stages whose rates depend on temperature alone. "
            f"{species.title} is not modelled that way."
        )


def _year(temperature: ArrayLike, days: ArrayLike) -> tuple[Array, Array]:
    temperature, days = np.atleast_1d(temperature), np.atleast_1d(np.asarray(days, dtype=float))
    if days.shape != temperature.shape[-1:] or not (days > 0).all():
        raise InputError(
            f"A year of {days.size} intervals, each of over 0 days, needs as many temperatures; "
            f"there are {temperature.shape[-1]}."
        )
    return temperature, days


def _tabulated(
    quantity: Callable[[Rates], Array],
    species: Species,
    temperature: Array,
    salinity: ArrayLike | None = None,
) -> Array:
    return interpolated(lambda t: quantity(vital_rates(species, t, salinity)), temperature, _RATE_TOLERANCE)


def _step_rates(rates: Rates) -> Array:
    return np.stack(seasons.step_rates(rates), axis=-1)


def _step_growth(rates: Rates) -> Array:
    steps, gains = seasons.step_rates(rates)
    return gains - steps
