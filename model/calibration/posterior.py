"""Draws from a posterior and one value to stand for it, for a few parameters z whose prior is standard normal."""

from collections.abc import Callable

import numpy as np

from ..aliases import Array, Progress, silent
from ..errors import InputError

LogLikelihood = Callable[[Array], Array]
"""From (n, parameters) to (n,). It is −inf where the prior is cut away."""

_PILOT_DRAWS = 200
_CENTRAL = (0.1, 0.9)
_MOVES, _LAST_MOVES = 4, 20
_TEMPERING_STEPS = 2.0 ** np.arange(0, -25, -0.25)


def estimate(
    log_likelihood: LogLikelihood, predict: Callable[[Array], Array], size: int, rng: np.random.Generator
) -> Array:
    """The mode, if it lies within the central 80 % of the draws in every parameter.

    Otherwise it is a spike that holds little of the probability, and the answer is the z whose predictions,
    (n, parameters) to (n, cases), are closest to the draws' median ones.
    """
    z = draws(log_likelihood, size, _PILOT_DRAWS, rng)
    peak, (low, high) = mode(log_likelihood, z), np.quantile(z, _CENTRAL, axis=0)
    if ((peak >= low) & (peak <= high)).all():
        return peak
    median = np.median(predict(z), axis=0)
    return _lowest(lambda z: np.nan_to_num(np.square(predict(z) - median).mean(axis=1), nan=np.inf), z)


def mode(log_likelihood: LogLikelihood, z: Array) -> Array:
    """The most probable z, searched for from the best of the draws `z`."""
    return _lowest(lambda z: np.square(z).sum(axis=1) / 2 - log_likelihood(z), z)


def _lowest(cost: Callable[[Array], Array], candidates: Array) -> Array:
    from scipy.optimize import minimize

    start, options = candidates[cost(candidates).argmin()], {"xatol": 1e-6, "fatol": 1e-9, "maxfev": 3_000}
    return minimize(lambda z: cost(z[None])[0], start, method="Nelder-Mead", options=options).x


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
