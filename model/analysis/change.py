"""Habitat gained, kept and lost between two maps of the same grid."""

from dataclasses import dataclass

import numpy as np

from ..aliases import Array

OUTCOMES = ("never", "lost", "gained", "kept")
"""A cell's code is its index here: 1 if it grew before, plus 2 if it grows after."""


@dataclass(frozen=True, eq=False)
class HabitatChange:
    outcome: Array
    """Codes that index `OUTCOMES`, and NaN where either map has no verdict."""
    gained_km2: float
    kept_km2: float
    lost_km2: float

    @property
    def before_km2(self) -> float:
        return self.kept_km2 + self.lost_km2

    @property
    def after_km2(self) -> float:
        return self.kept_km2 + self.gained_km2

    @property
    def sentence(self) -> str:
        if not self.before_km2 and not self.after_km2:
            return "There is no habitat either before or after the change."
        areas = (
            f"Habitat: {area_text(self.gained_km2)} gained, {area_text(self.kept_km2)} kept "
            f"and {area_text(self.lost_km2)} lost"
        )
        if not self.before_km2:
            return f"{areas}."
        net = f"{round(100 * (self.after_km2 / self.before_km2 - 1), 1) + 0:+.1f}".replace("-", "−")
        return f"{areas}, a net change of {net} %."


def outcomes(before: Array, after: Array) -> Array:
    """Codes that index `OUTCOMES`, from growth rates before and after. Missing stays missing."""
    return np.where(np.isnan(before) | np.isnan(after), np.nan, (before > 0) + 2.0 * (after > 0))


def habitat_change(before: Array, after: Array, area: Array) -> HabitatChange:
    """Compare two maps of Λp, whose cells have `area` km². Habitat is where Λp > 0."""
    outcome = outcomes(before, after)
    km2 = {name: float(area[outcome == code].sum()) for code, name in enumerate(OUTCOMES)}
    return HabitatChange(outcome, km2["gained"], km2["kept"], km2["lost"])


def area_text(km2: float) -> str:
    return f"{km2 / 1e6:.1f} million km²" if km2 >= 1e6 else f"{float(f'{km2:.3g}'):,.0f} km²"
