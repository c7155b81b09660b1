"""What a species' draws say: Λp for each draw, intervals, P(Λp > 0) and bands on curves.

A draw's Λp is the species' own Λp, by the chosen method, plus the time mean of the draw's departure from the
species' λ. That mean is a fixed weighting of the departures on a grid of waters, so many years under many
draws are one matrix product.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..aliases import Array, Progress, silent
from ..errors import InputError
from ..maths import lifecycle
from ..maths.lattice import Lattice
from ..maths.lifecycle import Rates
from ..species import Species, draw_values, validated, vital_rates
from ..units import MONTH_DAYS
from ..water import Ocean
from . import growth
from .maps import sea_salinity
from .verdict import Outlook, Verdict, outlook

CENTRAL = (0.025, 0.975)
ROUNDING = "rounding of the printed digits (a lower bound)"

_TEMPERATURE_NODES: tuple[int, ...] = (129,)
_SURFACE_NODES = (49, 25)  # temperature, salinity
_LEAST_MORTALITY = 1e-6
_RATES_AT_A_TIME = 20_000
_PRODUCTS_AT_A_TIME = 500_000


class Spread(NamedTuple):
    """For each year: the central 95 % of Λp over the draws, per day, and the share of draws that persist."""

    low: Array
    high: Array
    p_invasible: Array


def with_rounding_draws(species: Species, count: int = 1_000, seed: int = 0) -> Species:
    """The species with draws spread evenly over the values that round to its printed coefficients.

    They ignore the error of the fits, so they are a lower bound. A species that has draws keeps its own.
    """
    if species.draws:
        return species
    printed = {name: value for name, value in species.parameters.items() if name in species.decimals}
    if not printed:
        raise InputError(f"{species.title} does not say how its coefficients were rounded.", "species")
    unit = 10.0 ** -np.array([species.decimals[name] for name in printed])
    shifts = np.random.default_rng(seed).uniform(-0.5, 0.5, (count, len(printed))) * unit
    values = (shifts + list(printed.values())).tolist()
    draws = {"method": ROUNDING, "parameters": list(printed), "values": values}
    return validated(species.model_dump(mode="json") | {"draws": draws})


def curve_draws(
    species: Species,
    quantity: Callable[[Rates], Array],
    temperature: ArrayLike,
    salinity: ArrayLike | None = None,
) -> Array:
    """(draws, ...): `quantity(rates)` in constant water under each draw, such as `lifecycle.r0`.

    Where a draw's mortality curve dips to 0 or below, it is held just above 0.
    """
    water = np.broadcast(temperature, 0 if salinity is None else salinity)
    values = draw_values(species, water.ndim)
    count, step = _count(species), max(_RATES_AT_A_TIME // max(water.size, 1), 1)
    parts = []
    for start in range(0, count, step):
        some = {name: column[start : start + step] for name, column in values.items()}
        with np.errstate(all="ignore"):  # a file's draws can be anything
            rates = vital_rates(species, temperature, salinity, some)
            parts.append(quantity(replace(rates, mortality=np.maximum(rates.mortality, _LEAST_MORTALITY))))
    return np.concatenate(parts)


def band(
    species: Species,
    quantity: Callable[[Rates], Array],
    temperature: ArrayLike,
    salinity: ArrayLike | None = None,
) -> tuple[Array, Array]:
    """The central 95 % of `quantity(rates)` over the draws: the low curve, then the high one."""
    # Order statistics need no arithmetic, so an infinite duration stays a valid bound.
    low, high = np.quantile(
        curve_draws(species, quantity, temperature, salinity), CENTRAL, axis=0, method="nearest"
    )
    return low, high


def lambda_p_draws(
    species: Species,
    temperature: Array,
    salinity: Array | None = None,
    method: str = "mean",
    days: Array = MONTH_DAYS,
) -> Array:
    """(..., draws): Λp per day for years (..., 12) under each draw; NaN where `outlook` gives no Λp."""
    rate = outlook(species, temperature, salinity, method, days).lambda_p
    result = np.full((rate.size, _count(species)), np.nan)
    for rows, draws in _blocks(species, temperature, salinity, rate, days):
        result[rows] = draws
    return result.reshape(*rate.shape, result.shape[-1])


def spread(
    species: Species,
    temperature: Array,
    salinity: Array | None = None,
    method: str = "mean",
    days: Array = MONTH_DAYS,
    progress: Progress = silent,
) -> Spread:
    """The interval of Λp and P(Λp > 0) for years (..., 12), such as those of all ports."""
    own = outlook(species, temperature, salinity, method, days)
    low, high, share = np.full((3, own.lambda_p.size), np.nan)
    for rows, draws in _blocks(species, temperature, salinity, own.lambda_p, days, progress):
        low[rows], high[rows] = np.quantile(draws, CENTRAL, axis=-1)
        share[rows] = (draws > 0).mean(axis=-1)
    shape = own.lambda_p.shape
    return Spread(low.reshape(shape), high.reshape(shape), _ruled(share.reshape(shape), own))


def p_invasible(
    species: Species,
    temperature: Array,
    salinity: Array | None = None,
    method: str = "mean",
    days: Array = MONTH_DAYS,
    progress: Progress = silent,
) -> Array:
    """P(Λp > 0) for years (..., 12): 0 where the water is too fresh, and NaN where there is no verdict.

    Its contours at `CENTRAL` enclose the band of a threshold line.
    """
    own = outlook(species, temperature, salinity, method, days, lambda done, text: progress(done / 2, text))
    share = np.full(own.lambda_p.size, np.nan)

    def later(done: float, text: str) -> None:
        progress(0.5 + done / 2, text)

    for rows, draws in _blocks(species, temperature, salinity, own.lambda_p, days, later, signs_only=True):
        share[rows] = np.bitwise_count(np.packbits(draws > 0, axis=-1)).sum(axis=-1) / draws.shape[-1]
    return _ruled(share.reshape(own.lambda_p.shape), own)


def probability_map(
    species: Species, ocean: Ocean, method: str = "mean", progress: Progress = silent
) -> Array:
    """(lat, lon): P(Λp > 0) in every cell. Pass it to `cached`, or run it as a job."""
    salinity = sea_salinity(species, ocean)
    return ocean.on_grid(p_invasible(species, ocean.sea_temperature, salinity, method, progress=progress))


def _count(species: Species) -> int:
    if species.draws is None:
        raise InputError(f"{species.title} has no draws. Fit a species to get them.")
    return len(species.draws.values)


def _ruled(share: Array, own: Outlook) -> Array:
    judged = np.isin(own.verdict, (Verdict.FAILS, Verdict.PERSISTS))
    return np.where(own.verdict == Verdict.TOO_FRESH, 0, np.where(judged, share, np.nan))


def _blocks(
    species: Species,
    temperature: Array,
    salinity: Array | None,
    rate: Array,
    days: Array,
    progress: Progress = silent,
    signs_only: bool = False,
) -> Iterator[tuple[Array, Array]]:
    """The flat indices of a few years at a time, and their Λp (years, draws). `rate` is the species' own Λp.

    With `signs_only`, a year in which all draws must agree in sign gets one value of that sign instead.
    """
    count, known = _count(species), np.flatnonzero(np.isfinite(rate))
    if not known.size:
        return
    water, nodes = [growth.held(species, temperature)], _TEMPERATURE_NODES
    if species.uses_salinity and salinity is not None:
        water, nodes = [*water, np.broadcast_to(salinity, temperature.shape)], _SURFACE_NODES
    water = [axis.reshape(-1, len(days))[known] for axis in water]
    own, shares = rate.reshape(-1, 1)[known], days / days.sum()
    if water[0].size <= np.prod(nodes):
        yield known, own + (_departures(species, *water) @ shares).T
        return
    lattice = Lattice.spanning(water, nodes)
    table = _departures(species, *lattice.nodes()).T.astype(np.float32)
    extremes = np.column_stack([table.min(axis=-1), table.max(axis=-1)])
    step = _PRODUCTS_AT_A_TIME // max(count, len(table))
    for start in range(0, len(known), step):
        progress(start / len(known), "Trying each draw")
        block = slice(start, start + step)
        rows, centre = known[block], own[block].astype(np.float32)
        weights = lattice.weights([axis[block] for axis in water], shares).astype(np.float32)
        if signs_only:
            bounds = weights @ extremes + centre
            agreed = (bounds[:, 0] > 0) | (bounds[:, 1] <= 0)
            yield rows[agreed], bounds[agreed, :1]
            rows, centre, weights = rows[~agreed], centre[~agreed], weights[~agreed]
        draws = weights @ table
        draws += centre
        yield rows, draws


def _departures(species: Species, *water: Array) -> Array:
    """(draws, ...): each draw's λ less the species' own."""
    departures = curve_draws(species, lifecycle.growth_rate, *water) - growth.growth_rate(species, *water)
    if not (np.abs(departures) < 1e30).all():
        raise InputError(f"Some draws of {species.title} give no growth rate in this water. Fit it again.")
    return departures
