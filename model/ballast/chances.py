"""The chance that a discharge passes the critical density, over the ranges of the inputs.

The species and the harbour, θ, are the same for every ship, so they are drawn once a draw. Density and volume
change with each discharge; their chance of passing, pₘ(θ), is integrated exactly. Then n discharges a year give

    P = 1 − mean over θ of ∏ₘ (1 − pₘ(θ))^(n/12).
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..aliases import Array
from ..analysis.place import Assessment
from ..analysis.verdict import Verdict
from ..species import draw_values
from .discharge import orders, treatment
from .harbour import critical_density, harbour_rates
from .inputs import RANGED, Voyage

DRAWS = 4_000
PER_DISCHARGE = ("density", "volume")

_NARROWEST = 1e-12  # orders of magnitude: the width that stands for a fixed value


@dataclass(frozen=True, eq=False)
class Chances:
    """Shares from 0 to 1, with the tank's bounds first. Months without a verdict are NaN, and are left out."""

    monthly: Array
    """(bounds, 12): that one discharge, leaving in that month, passes."""
    one: Array
    """(bounds,): that one discharge, in any month, passes."""
    year: Array
    """(bounds,): that at least one of a year's discharges passes."""
    lasting: float
    """That Λp > 1/residence time."""
    year_and_lasting: Array
    """(bounds,): both of the last two."""


def draw_inputs(voyage: Voyage) -> dict[str, Array]:
    """(draws, 1) of each input in θ, log-uniform over its range, as a seeded Latin hypercube."""
    rng = np.random.default_rng(voyage.seed)
    drawn = {}
    for name in (name for name in RANGED if name not in PER_DISCHARGE):
        low, high = voyage.range(name)
        place = (rng.permutation(DRAWS) + rng.random(DRAWS)) / DRAWS
        drawn[name] = low * (high / low) ** place[:, None]
    return drawn


def chances(voyage: Voyage, harbour: Assessment, months: Array, log_survival: Array) -> Chances:
    """For departures that arrive in `months` (12,) with `log_survival` (bounds, 12).

    A species with draws of its own has them drawn with θ, for its rates in the harbour.
    """
    species, inputs = harbour.species, draw_inputs(voyage)
    values, growth = None, np.asarray(harbour.lambda_p)
    if species.draws:
        pick = np.arange(DRAWS) % len(species.draws.values)
        values = {name: column[pick] for name, column in draw_values(species).items()}
        growth = growth if harbour.draws is None else harbour.draws[pick]
    critical = critical_density(species, harbour_rates(harbour, months, values), inputs)
    each = passing(voyage, inputs, critical, log_survival[:, None])

    known = ~np.isnan(each[0, 0])
    unknown = 0.0 if known.any() else np.nan
    misses = np.log1p(-np.minimum(each[..., known], np.nextafter(1, 0))).sum(axis=-1)
    year = unknown - np.expm1(misses * voyage["discharges"] / 12)
    outgrows = (growth > 1 / inputs["residence_days"][:, 0]) & (harbour.verdict != Verdict.TOO_FRESH)
    lasting = outgrows + (np.nan if harbour.invasible is None else 0.0)
    monthly = each.mean(axis=1)
    one = unknown + monthly[:, known].sum(axis=-1) / max(known.sum(), 1)
    return Chances(monthly, one, year.mean(axis=-1), float(lasting.mean()), (year * lasting).mean(axis=-1))


def passing(voyage: Voyage, inputs: Mapping[str, Array], critical: Array, log_survival: Array) -> Array:
    """pₘ(θ): the share of log-uniform densities D and volumes V for which a patch exceeds `critical`.

    In logarithms the test is min(D + s, cap) + min(V, W) > K, for survival s and mixing volume W. That cuts a
    corner off the rectangle of D and V along a diagonal, and a strip off each of two sides.
    """
    left, cap = treatment(voyage)
    (d_low, d_high), (v_low, v_high) = (orders(voyage.range(name)) for name in PER_DISCHARGE)
    d_width, v_width = max(d_high - d_low, _NARROWEST), max(v_high - v_low, _NARROWEST)
    mixing = orders(inputs["mixing_volume"])
    animals = orders(critical / inputs["adult_share"] / inputs["patchiness"]) + mixing
    animals = np.minimum(animals, np.finfo(float).max / 4)
    loaded = animals - left - log_survival
    d_span = np.clip(d_high + mixing - loaded, 0, d_width)
    v_span = np.clip(v_high + cap - animals, 0, v_width) * (cap + mixing > animals)
    return _corner(d_high + v_high - loaded, d_span, v_span) / (d_width * v_width)


def _corner(reach: Array, a: Array, b: Array) -> Array:
    """The area of an a × b rectangle in which x + y < `reach`: a triangle, a band, then a trapezium."""
    short, long = np.minimum(a, b), np.maximum(a, b)
    rising, falling = np.clip(reach, 0, short), np.clip(reach - long, 0, short)
    return rising**2 / 2 + short * np.clip(reach - short, 0, long - short) + falling * (short - falling / 2)
