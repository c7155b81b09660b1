"""How data scatter about their expected values: what a fit minimises, and what a bootstrap imitates."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..aliases import Array

_EDGE = 1e-9
_LEAST_DISPERSION = 1e-16
SIGNIFICANT = 0.05


class Scatter(NamedTuple):
    """The `dispersion` that multiplies a noise's variances, and the degrees of freedom behind it."""

    dispersion: float
    freedom: float

    def drawn(self, rng: np.random.Generator, count: int) -> Array:
        """(count, 1) dispersions that the data allow, so that draws have the tails of Student's t."""
        if np.isinf(self.freedom):
            return np.full((count, 1), self.dispersion)
        return self.dispersion * self.freedom / np.maximum(rng.chisquare(self.freedom, (count, 1)), 1e-3)


class Noise:
    """Independent errors of one unknown variance: least squares, and a bootstrap of the residuals.

    In the methods, `slopes` (parameters, rows) is J, the change in the expected data with the parameters, and
    `gain` (parameters, rows) is G = (JWJᵀ)⁻¹JW, the change in the estimates with the data.
    """

    def loss(self, data: Array, mean: Array) -> Array:
        return ((data - mean) ** 2).sum(axis=-1)

    def weights(self, mean: Array) -> Array:
        return np.ones_like(mean)

    def variances(self, mean: Array) -> Array:
        """Of each row, at a dispersion of 1."""
        return 1 / self.weights(mean)

    def covariance(self, mean: Array, gain: Array) -> Array:
        """Of the estimates, at a dispersion of 1: GΣGᵀ."""
        return (gain * self.variances(mean)) @ gain.T

    def scatter(self, data: Array, mean: Array, slopes: Array, gain: Array) -> Scatter:
        freedom = len(data) - len(slopes)
        return Scatter(max(float(self.loss(data, mean)) / freedom, _LEAST_DISPERSION), freedom)

    def resample(self, data: Array, mean: Array, dispersion: Array, rng: np.random.Generator) -> Array:
        """(count, rows): data that the experiment might have given, at (count, 1) dispersions."""
        residuals = data - mean - (data - mean).mean()
        residuals /= max(float(residuals.std()), 1e-300)
        return mean + np.sqrt(dispersion) * rng.choice(residuals, (len(dispersion), len(data)))


@dataclass(frozen=True)
class Counts(Noise):
    """Amounts that may be 0, with variance ∝ m·(m + `grain`), fitted by quasi-likelihood.

    Well above the grain, errors are proportional, as in a fit to logarithms; but no datum's logarithm is needed.
    """

    grain: float

    def loss(self, data: Array, mean: Array) -> Array:
        mean = np.maximum(mean, _EDGE * self.grain)
        own = data * np.log(np.where(data > 0, data, 1) / mean)
        shifted = (data + self.grain) * np.log((data + self.grain) / (mean + self.grain))
        return 2 * (own - shifted).sum(axis=-1) / self.grain

    def weights(self, mean: Array) -> Array:
        return 1 / (np.maximum(mean, _EDGE * self.grain) * (mean + self.grain))

    def scatter(self, data: Array, mean: Array, slopes: Array, gain: Array) -> Scatter:
        # Rows where next to nothing is expected say next to nothing about the dispersion.
        telling = mean / (mean + self.grain)
        left = max(float((telling * (1 - (slopes * gain).sum(axis=0))).sum()), _EDGE)
        pearson = float((telling * (data - mean) ** 2 * self.weights(mean)).sum())
        return Scatter(max(pearson / left, _LEAST_DISPERSION), max(left, 1))

    def resample(self, data: Array, mean: Array, dispersion: Array, rng: np.random.Generator) -> Array:
        scale = dispersion * (mean + self.grain)
        return rng.gamma(mean / scale, scale)


@dataclass(frozen=True, eq=False)
class Shares(Noise):
    """Shares of `animals`, fitted by `binomial` likelihood or else by least squares.

    Rows of one `group` count the same animals against nested questions (past stage 1? past stage 2?), so
    their errors go together: cov(yᵢ, yⱼ) = (min(mᵢ, mⱼ) − mᵢmⱼ)/n. Where the animals were `counted`, the
    dispersion stays at 1 unless the data scatter significantly more. Otherwise it stands for 1/n.
    """

    group: Array
    animals: Array
    counted: bool
    binomial: bool = False

    def loss(self, data: Array, mean: Array) -> Array:
        if not self.binomial:
            return super().loss(data, mean)
        mean = np.clip(mean, _EDGE, 1 - _EDGE)
        yes, no = (y * np.log(np.where(y > 0, y, 1) / m) for y, m in ((data, mean), (1 - data, 1 - mean)))
        return 2 * (self.animals * (yes + no)).sum(axis=-1)

    def weights(self, mean: Array) -> Array:
        return 1 / self.variances(mean) if self.binomial else np.ones_like(mean)

    def variances(self, mean: Array) -> Array:
        mean = np.clip(mean, _EDGE, 1 - _EDGE)
        return mean * (1 - mean) / self.animals

    def covariance(self, mean: Array, gain: Array) -> Array:
        return gain @ self._sigma(mean) @ gain.T

    def scatter(self, data: Array, mean: Array, slopes: Array, gain: Array) -> Scatter:
        from scipy.special import chdtrc

        left = self._sigma(mean)
        left -= slopes.T @ (gain @ left)
        left -= (left @ gain.T) @ slopes
        left *= np.sqrt(np.outer(self.animals, self.animals))
        expected = max(float(np.trace(left)), _EDGE)
        dispersion = max(float((self.animals * (data - mean) ** 2).sum()) / expected, _LEAST_DISPERSION)
        freedom = max(expected**2 / max(float((left**2).sum()), _EDGE**2), 1)  # Satterthwaite's
        if self.counted and chdtrc(freedom, freedom * dispersion) > SIGNIFICANT:
            return Scatter(1.0, np.inf)
        return Scatter(dispersion, freedom)

    def resample(self, data: Array, mean: Array, dispersion: Array, rng: np.random.Generator) -> Array:
        """A Dirichlet sample has exactly the covariance above, for any n, whole or not."""
        drawn = np.empty((len(dispersion), len(mean)))
        for group in np.unique(self.group):
            rows = np.flatnonzero(self.group == group)
            rows = rows[np.argsort(mean[rows])]
            gaps = np.diff(np.clip(mean[rows], 0, 1), prepend=0, append=1)
            parts = rng.gamma(gaps * np.maximum(self.animals[rows].mean() / dispersion - 1, 0.1))
            drawn[:, rows] = np.cumsum(parts, axis=1)[:, :-1] / parts.sum(axis=1, keepdims=True)
        return np.minimum(drawn, 1)

    def _sigma(self, mean: Array) -> Array:
        together = self.group[:, None] == self.group
        sigma = np.minimum.outer(mean, mean) - np.outer(mean, mean)
        return np.where(together, sigma / np.sqrt(np.outer(self.animals, self.animals)), 0)
