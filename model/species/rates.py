"""From a species and its water to the `Rates` that the mathematics takes."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..aliases import Array
from ..errors import InputError
from ..maths.lifecycle import Rates
from .curves import FORMS
from .schema import Species, Stages

_NEGLIGIBLE = 1e-30  # a rate per day below which nothing happens; above it, ratios of rates stay finite
_FASTEST = 1e9


def vital_rates(
    species: Species,
    temperature: ArrayLike,
    salinity: ArrayLike | None = None,
    values: Mapping[str, ArrayLike] | None = None,
) -> Rates:
    """The species' rates per day at `temperature` (°C) and `salinity` (psu), which broadcast together.

    `values` replaces parameters with arrays that broadcast against the water, as draws and fits need.
    Without it, a mortality that is not positive is an `InputError`; with it, that is for the caller to judge.
    """
    if species.uses_salinity and salinity is None:
        raise InputError(f"{species.title} depends on salinity. Give a salinity in psu.", "salinity")
    t = np.asarray(temperature, dtype=float)
    s = np.asarray(salinity if species.uses_salinity else 0, dtype=float)
    t = t + 0 * s  # a missing salinity makes every rate missing
    p = {
        name: np.asarray(value, dtype=float)
        for name, value in {**species.parameters, **(values or {})}.items()
    }
    curve = {
        prefix: FORMS[part.form].function(t, s, **{name: p[f"{prefix}.{name}"] for name in part.coefficients})
        for prefix, part in species.curves.items()
    }
    if isinstance(species.development, Stages):
        count = len(species.development.stages)
        alpha = np.stack(np.broadcast_arrays(*(p[f"alpha.{i + 1}"] for i in range(count))), axis=-1)
        pace = np.maximum(t - p["threshold"], 0) ** p["exponent"]
        shape = p["k"][..., None]
        rate = shape * pace[..., None] / np.diff(alpha, prepend=0)
    else:
        if values is None:
            _require_positive(curve["scale"], "scale", "The development scale b", t)
            _require_positive(curve["shape"], "shape", "The development shape k", t)
        shape, rate = np.minimum(curve["shape"], _FASTEST)[..., None], 1 / curve["scale"][..., None]
    if values is None:
        _require_positive(curve["mortality"] - _NEGLIGIBLE, "mortality", "Mortality", t)

    fecundity = p["q"] * curve["fecundity"]
    water = np.broadcast_shapes(fecundity.shape, curve["mortality"].shape, rate.shape[:-1], shape.shape[:-1])
    delays = (*water, rate.shape[-1])
    return Rates(
        np.broadcast_to(_bounded(fecundity), water),
        np.broadcast_to(curve["mortality"], water),
        np.broadcast_to(shape, delays),
        np.broadcast_to(_bounded(rate), delays),
    )


def draw_values(species: Species, axes: int = 1) -> dict[str, Array]:
    """The species' draws as `values` for `vital_rates`: draws first, then `axes` axes of 1 for the water."""
    if species.draws is None:
        raise InputError(f"{species.title} has no draws. Fit a species to get them.")
    table = np.array(species.draws.values)
    return {name: table[:, i].reshape(-1, *[1] * axes) for i, name in enumerate(species.draws.parameters)}


def _bounded(rate: Array) -> Array:
    return np.where(rate < _NEGLIGIBLE, 0, np.minimum(rate, _FASTEST))


def _require_positive(values: Array, field: str, name: str, temperature: Array) -> None:
    if (values <= 0).any():
        worst = np.nanargmin(values)
        at = np.broadcast_to(temperature, values.shape).flat[worst]
        value = round(float(values.flat[worst]), 12) + 0.0
        raise InputError(
            f"{name} falls to {value:.3g} at {at:.1f} °C, and it must stay above 0. Raise that curve.", field
        )
