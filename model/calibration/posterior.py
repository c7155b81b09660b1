"""The mode of a posterior and draws from it, for a few parameters z whose prior is standard normal."""

from collections.abc import Callable

import numpy as np

from ..aliases import Array, Progress, silent
from ..errors import InputError

LogLikelihood = Callable[[Array], Array]
"""From (n, parameters) to (n,). It is −inf where the prior is cut away."""

_STARTS, _CANDIDATES = 3, 1_500
_MOVES, _LAST_MOVES = 4, 20
_TEMPERING_STEPS = 2.0 ** np.arange(0, -25, -0.25)


def mode(log_likelihood: LogLikelihood, size: int, rng: np.random.Generator) -> Array:
    """The most probable z: a simplex search from each of the best of many draws from the prior."""
    from scipy.optimize import minimize

    def cost(z: Array) -> float:
        return float(z @ z / 2 - log_likelihood(z[None])[0])

    z, fit = _from_prior(log_likelihood, size, _CANDIDATES, rng)
    starts = z[np.argsort(np.square(z).sum(axis=1) / 2 - fit)[:_STARTS]]
    options = {"xatol": 1e-6, "fatol": 1e-9, "maxfev": 3_000}
    searches = [minimize(cost, start, method="Nelder-Mead", options=options) for start in starts]
    return min(searches, key=lambda search: search.fun).x


def draws(
    log_likelihood: LogLikelihood,
    size: int,
    count: int,
    rng: np.random.Generator,
    progress: Progress = silent,
) -> Array:
    """(count, size): draws by sequential Monte Carlo, which copes with sharp posteriors and with several peaks.

    The likelihood's power rises from 0 to 1 in steps that keep half the particles' worth of weight. After each,
    the particles are resampled and spread out again by Metropolis moves.
    """
    z, fit = _from_prior(log_likelihood, size, count, rng)
    power = 0.0
    while power < 1:
        progress(power, "Drawing from the posterior")
        for step in _TEMPERING_STEPS * (1 - power):
            weights = np.exp(step * (fit - fit.max()))
            if weights.sum() ** 2 >= count / 2 * (weights @ weights):
                break
        power = 1.0 if step == 1 - power else power + step
        chosen = rng.choice(count, count, p=weights / weights.sum())
        z, fit = z[chosen], fit[chosen]
        for _ in range(_LAST_MOVES if power == 1 else _MOVES):
            # Differences between particles have the posterior's own shape; mixed lengths suit narrow ridges.
            stride = rng.choice([0.1, 0.3, 0.8], (count, 1)) * (rng.permutation(z) - rng.permutation(z))
            trial = z + stride + 1e-4 * rng.standard_normal(z.shape)
            trial_fit = log_likelihood(trial)
            gain = power * (trial_fit - fit) + (np.square(z) - np.square(trial)).sum(axis=1) / 2
            moved = gain > -rng.exponential(size=count)
            z[moved], fit[moved] = trial[moved], trial_fit[moved]
    return z


def _from_prior(
    log_likelihood: LogLikelihood, size: int, count: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    z, fit = np.empty((0, size)), np.empty(0)
    for _ in range(100):
        more = rng.standard_normal((count, size))
        z, fit = np.vstack([z, more]), np.concatenate([fit, log_likelihood(more)])
        kept = np.flatnonzero(np.isfinite(fit))[:count]
        if len(kept) == count:
            return z[kept], fit[kept]
    raise InputError(
        "Hardly any curve near this species' mortality stays above 0. Start from another species."
    )
