"""What seasons cost: growth over every mean and amplitude, and the reasons for one year."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..aliases import Array, Progress, silent
from ..maths import seasons
from ..maths.sinusoid import sinusoid
from ..species import Species, vital_rates
from ..units import DAYS_PER_YEAR, MONTH_DAYS, SEAWATER_FREEZES
from ..water import Year
from . import growth, uncertainty
from .verdict import Verdict, mean_salinity, outlook

MEANS = np.linspace(0, 30, 200)
AMPLITUDES = np.linspace(0, 12, 200)
_COARSE = slice(None, None, 4)


@dataclass(frozen=True, eq=False)
class SeasonGrid:
    """Sinusoidal years, (`amplitudes`, `means`)."""

    lambda_p: Array
    undecided: Array
    """Where holding warm months at the top of the measured range changes the sign of Λp."""

    @property
    def means(self) -> Array:
        return _spanning(MEANS, self.lambda_p.shape[1])

    @property
    def amplitudes(self) -> Array:
        return _spanning(AMPLITUDES, len(self.lambda_p))

    @property
    def amplitude_limit(self) -> float:
        """The widest amplitude that any mean survives: NaN if none survives, infinite if past the grid."""
        best = self.lambda_p.max(axis=1)
        if not (best > 0).any():
            return np.nan
        last = int(np.flatnonzero(best > 0)[-1])
        if last == len(best) - 1:
            return np.inf
        return float(np.interp(0, best[[last + 1, last]], self.amplitudes[[last + 1, last]]))


@dataclass(frozen=True)
class Jensen:
    """Growth in a year against growth in constant water at the same mean. Rates are per day."""

    temperature: Array
    growth: Array
    mean: float
    at_mean: float
    average: float
    """The time mean of `growth`."""
    lambda_p: float
    """`average` where all stages share one mortality. Otherwise that is not Λp, and this is the exact one."""

    @property
    def cost(self) -> float:
        """With one mortality, positive wherever λ(T) is concave across the year's range."""
        return self.at_mean - self.lambda_p


def season_grid(
    species: Species,
    method: str | None = None,
    salinity: float | None = None,
    progress: Progress = silent,
    side: int = len(MEANS),
) -> SeasonGrid:
    rate, verdict = outlook(
        species, _years(side), None if salinity is None else np.array(salinity), method, progress=progress
    )
    return SeasonGrid(rate, verdict == Verdict.UNMEASURED_WARMTH)


def ratio_grid(species: Species) -> Array:
    """Rp in the years of a `SeasonGrid`."""
    return growth.r_p(species, _years())


@cache
def _years(side: int = len(MEANS)) -> Array:
    return sinusoid(_spanning(MEANS, side), _spanning(AMPLITUDES, side)[:, None])


def _spanning(axis: Array, points: int) -> Array:
    return np.linspace(axis[0], axis[-1], points)


def chance_grid(
    species: Species, salinity: float | None = None, method: str | None = None, progress: Progress = silent
) -> tuple[Array, Array, Array]:
    """Means, amplitudes, and the share of the species' draws that persist, on a coarser grid."""
    means, amplitudes = MEANS[_COARSE], AMPLITUDES[_COARSE]
    water = sinusoid(means, amplitudes[:, None]), None if salinity is None else np.array(salinity)
    return means, amplitudes, uncertainty.p_invasible(species, *water, method, progress=progress)


def too_warm(species: Species) -> Array:
    """The years of a `SeasonGrid` with a month in which the species' model is known to go wrong."""
    return _years().max(axis=-1) > (np.inf if species.fitted.warmest is None else species.fitted.warmest)


def freezing_amplitude(mean: Array) -> Array:
    """The amplitude above which a year of this mean would dip below the freezing point of sea water."""
    return mean - SEAWATER_FREEZES


def typical_salinity(species: Species, year: Year) -> float | None:
    """The one salinity that stands for a year, where the species needs one."""
    if not species.uses_salinity:
        return None
    return np.nan if year.salinity is None else float(mean_salinity(year.salinity))


def jensen(
    species: Species, temperature: Array, salinity: float | None = None, days: Array = MONTH_DAYS
) -> Jensen:
    mean = float(seasons.time_mean(temperature, days))
    rates = growth.monthly_growth(species, np.append(temperature, mean), salinity)
    average = float(seasons.time_mean(rates[:-1], days))
    year = average if species.shares_mortality else float(growth.lambda_p(species, temperature, days=days))
    return Jensen(
        temperature=temperature,
        growth=rates[:-1],
        mean=mean,
        at_mean=float(rates[-1]),
        average=average,
        lambda_p=year,
    )


def two_seasons(mean: float, amplitude: float, warm_days: float) -> tuple[Array, Array]:
    """The temperatures and lengths of a cold and a warm season that differ by twice `amplitude` and keep `mean`."""
    share = warm_days / DAYS_PER_YEAR
    return mean + 2 * amplitude * np.array([-share, 1 - share]), np.array(
        [DAYS_PER_YEAR - warm_days, warm_days]
    )


def season_terms(species: Species, temperature: Array, days: Array) -> Array:
    """Each season's (R0^(1/l) − 1)·P. By Rp, the year persists when they sum to more than 0."""
    growth.require_papers_chain(species, "Rp")
    return seasons.step_terms(vital_rates(species, temperature), days)


def by_method(species: Species, year: Year) -> dict[str, float]:
    """Λp by every method that applies."""
    methods = growth.methods_for(species)
    return {name: float(growth.lambda_p(species, year.temperature, year.salinity, name)) for name in methods}
