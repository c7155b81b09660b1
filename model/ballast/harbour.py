"""Any species in a harbour that flushes: its critical density, and whether it lasts the year.

This joins Choi & Kimmerer's critical density to the life cycle of the other papers. It is the atlas's own
extension, not a published result.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .. import units
from ..aliases import Array
from ..analysis import growth
from ..analysis.place import Assessment
from ..analysis.verdict import Verdict
from ..maths import lifecycle, mating
from ..maths.lifecycle import Rates
from ..maths.seasons import time_mean
from ..species import Species, vital_rates
from ..water import Year
from .acartia import BODY_LENGTH, READINESS, SEARCH_RATE


def mate_finding(species: Species, body_length: float = np.nan) -> dict[str, float]:
    """The search rate (litres per hour) and readiness (per hour) of a species of this length in mm.

    They are the species' own where it has them, and otherwise those of A. hudsonica, scaled if a length is known.
    """
    own = species.mating
    measured_at = (species.body_length if own else None) or BODY_LENGTH
    length = (species.body_length or measured_at) if np.isnan(body_length) else body_length
    search = mating.scaled_search_rate(own.search_rate if own else SEARCH_RATE, length / measured_at)
    return {"search_rate": float(search), "readiness": own.readiness if own else READINESS}


def measured_salinity(species: Species, year: Year) -> Array:
    """(12,): the year's salinity, and NaN where it is unknown or outside the species' measured range."""
    salinity = np.full(12, np.nan) if year.salinity is None else year.salinity
    low, high = species.fitted.salinity or (-np.inf, np.inf)
    return np.where((salinity >= low) & (salinity <= high), salinity, np.nan)


def harbour_rates(harbour: Assessment, months: Array, values: Mapping[str, Array] | None = None) -> Rates:
    """The rates in these `months` of a harbour's year, with fecundity counting daughters only."""
    species, year = harbour.species, harbour.year
    water = growth.held(species, year.temperature)[months], measured_salinity(species, year)[months]
    rates = vital_rates(species, *water, values)
    daughters = 0 if harbour.verdict == Verdict.TOO_FRESH else species.daughters
    return replace(rates, fecundity=rates.fecundity * daughters, mortality=np.maximum(rates.mortality, 0))


def flushed(rates: Rates, residence_days: ArrayLike) -> Rates:
    """The rates with 1/residence time added to mortality."""
    return replace(rates, mortality=rates.mortality + np.divide(1, residence_days))


def critical_density(species: Species, rates: Rates, inputs: Mapping[str, Array]) -> Array:
    """Adults per m³ inside a patch, for the residence time, search rate and readiness in `inputs`."""
    rates = flushed(rates, inputs["residence_days"])
    fertile = species.mating.p if species.mating else 1.0
    return mating.critical_density(
        lifecycle.r0(rates),
        rates.mortality,
        fertile * units.litres_per_hour_to_m3_per_day(inputs["search_rate"]),
        units.per_hour_to_per_day(inputs["readiness"]),
    )


def lasts(harbour: Assessment, residence_days: float) -> bool | None:
    """Whether Λp > 1/residence time. None without a verdict, or where holding warm months decides it."""
    if not harbour.invasible:
        return harbour.invasible
    answer = harbour.lambda_p > 1 / residence_days
    if harbour.species.uses_salinity:
        year = harbour.year
        unheld = growth.monthly_growth(harbour.species, year.temperature, year.salinity, hold=False)
        if answer != (time_mean(unheld, units.MONTH_DAYS) > 1 / residence_days):
            return None
    return answer
