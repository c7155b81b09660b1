"""The life cycle in constant water: lifetime offspring, growth rate, stable shares and their derivatives."""

from dataclasses import dataclass

import numpy as np

from ..aliases import Array

_NEWTON_STEPS = 200
_NEWTON_SETTLED = 1e-8  # convergence is quadratic, so the step after this one would be below rounding


@dataclass(frozen=True)
class Rates:
    """A species in some water. Rates are per day, and NaN where the water is missing.

    `fecundity` f and `mortality` μ have the shape of the water. An egg becomes an adult through a series of
    gamma-distributed delays, which lie along one more, last axis: `shape` kᵢ and `rate` γᵢ = 1/θᵢ.
    A rate of 0 means no development.
    """

    fecundity: Array
    mortality: Array
    shape: Array
    rate: Array

    @property
    def develops(self) -> Array:
        return np.asarray((self.rate > 0).all(axis=-1))

    @property
    def durations(self) -> Array:
        """Mean days in each delay, kᵢθᵢ; infinite without development."""
        with np.errstate(divide="ignore", over="ignore"):
            return self.shape / self.rate


def survival(rates: Rates) -> Array:
    """The share of eggs that get through each delay alive, ∏ (1 + μθᵢ)^(−kᵢ), cumulative along the last axis."""
    with np.errstate(divide="ignore", over="ignore"):
        return np.exp(-np.cumsum(rates.shape * np.log1p(rates.mortality[..., None] / rates.rate), axis=-1))


def log_r0(rates: Rates) -> Array:
    """ln R0, which stays representable where R0 itself would underflow; −inf with no eggs or development."""
    with np.errstate(divide="ignore", over="ignore"):
        losses = (rates.shape * np.log1p(rates.mortality[..., None] / rates.rate)).sum(axis=-1)
        return np.log(rates.fecundity / rates.mortality) - losses


def r0(rates: Rates) -> Array:
    """Lifetime offspring, R0 = (f/μ) · ∏ (1 + μθᵢ)^(−kᵢ). Needs μ > 0."""
    return np.exp(log_r0(rates))


def deathless_rate(rates: Rates) -> Array:
    """The growth rate x that there would be without deaths: the root of 1 = (f/x) · ∏ (1 + xθᵢ)^(−kᵢ).

    In u = ln x the logarithm of the right side is concave and falling, so Newton's method converges from
    any start. x = 0 with no eggs or no development.
    """
    breeds = (rates.fecundity > 0) & rates.develops
    log_f = np.log(np.where(breeds, rates.fecundity, 1.0))
    rate = np.where(breeds[..., None], rates.rate, 1.0)
    # The first guess solves x·exp(xD) = f roughly, for a fixed delay D of the same mean.
    log_delay = np.log((rates.shape / rate).sum(axis=-1))
    u = np.log(np.log1p(np.exp(log_f + log_delay))) - log_delay
    for _ in range(_NEWTON_STEPS):
        x_theta = np.exp(u)[..., None] / rate
        excess = log_f - u - _dot(rates.shape, np.log1p(x_theta))
        step = excess / (1 + _dot(rates.shape, x_theta / (1 + x_theta)))
        u = u + step
        if not (np.abs(step) > _NEWTON_SETTLED).any():
            break
    return np.where(breeds, np.exp(u), 0 * (rates.fecundity + rates.rate[..., 0]))


def growth_rate(rates: Rates) -> Array:
    """The Euler–Lotka growth rate per day, λ = x − μ."""
    return deathless_rate(rates) - rates.mortality


def elasticities(rates: Rates) -> tuple[Array, Array, Array]:
    """d ln R0 / d ln p for p = fecundity, mortality, and each delay's development rate (last axis).

    With eᵢ = kᵢμθᵢ/(1 + μθᵢ) they are 1, −1 − Σeᵢ and eᵢ. They sum to 0: R0 has no unit of time.
    """
    mortality = rates.mortality[..., None]
    development = rates.shape * mortality / (rates.rate + mortality)
    return 1 + 0 * rates.mortality, -1 - development.sum(axis=-1), development


def sensitivities(rates: Rates) -> tuple[Array, Array, Array]:
    """dλ / d ln p, per day, for the same p as `elasticities`. They sum to λ."""
    x = deathless_rate(rates)
    total = rates.rate + x[..., None]
    development = rates.shape * x[..., None] / np.where(total == 0, 1, total)
    fecundity = x / (1 + development.sum(axis=-1))
    return fecundity, -rates.mortality, fecundity[..., None] * development


def stable_shares(rates: Rates) -> Array:
    """The share of a steadily growing population in each delay, then the adults (last axis).

    Per egg laid, Lᵢ = ∏ⱼ≤ᵢ (1 + xθⱼ)^(−kⱼ) leave delay i, so it holds Lᵢ₋₁ − Lᵢ of the whole, and the adults
    hold the last L. NaN without development, where no shares are stable.
    """
    rate = np.where(rates.develops[..., None], rates.rate, np.nan)
    log_passing = -rates.shape * np.log1p(deathless_rate(rates)[..., None] / rate)
    leaving = np.exp(np.cumsum(log_passing, axis=-1))
    entering = np.concatenate([np.ones_like(leaving[..., :1]), leaving[..., :-1]], axis=-1)
    return np.concatenate([-entering * np.expm1(log_passing), leaving[..., -1:]], axis=-1)


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("...i,...i->...", a, b)
