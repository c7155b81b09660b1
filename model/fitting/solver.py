"""Levenberg–Marquardt within bounds, for a whole batch of starts or resampled data sets at once.

A bootstrap is hundreds of small, nearly identical fits. SciPy's solvers take them one at a time, and spend
a hundred times longer on each in overhead than in arithmetic.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ..aliases import Array
from .noise import Noise

_STEP = 1e-7
_ITERATIONS = 80
_SETTLED = 1e-9
_STIFFNESS = 1e3
_BATCH_CELLS = 2_000_000


@dataclass(frozen=True)
class Parameter:
    """One unknown. With `log` it is searched, and given its interval, on a logarithmic scale.

    `scatter` is how far the starts stray from `guess`, and `vague` the width of an interval past which the
    parameter counts as poorly identified; both are on that working scale.
    """

    name: str
    label: str
    unit: str
    guess: float
    low: float = -1e5
    high: float = 1e5
    log: bool = False
    scatter: float = 0.5
    vague: float = float(np.log(10))


@dataclass(frozen=True)
class Model:
    """`predict` takes values (..., parameters + given) and returns the expected data (..., rows).

    `given` holds values that another experiment found: its best fit in the first row, then a row a draw.
    `shortfall` is 0 for allowed values, and otherwise how far they break a rule, in the units of the data.
    A `costly` model gets fewer starts, and its bootstrap keeps the slopes of the best fit.
    """

    name: str
    title: str
    equation: str
    parameters: tuple[Parameter, ...]
    predict: Callable[[Array], Array]
    given: Array = field(default_factory=lambda: np.zeros((1, 0)))
    shortfall: Callable[[Array], Array] | None = None
    costly: bool = False

    def working(self, attribute: str) -> Array:
        """The `guess`, `low` or `high` of every parameter, on the working scale."""
        values = [float(np.clip(getattr(p, attribute), p.low, p.high)) for p in self.parameters]
        return np.array([np.log(v) if p.log else v for p, v in zip(self.parameters, values, strict=True)])

    def natural(self, theta: Array) -> Array:
        """Values on the working scale as `predict` takes them."""
        logs = [index for index, parameter in enumerate(self.parameters) if parameter.log]
        values = theta.copy()
        values[..., logs] = np.exp(theta[..., logs])
        return values

    def expected(self, theta: Array) -> Array:
        """The expected data, then the shortfall as one more row, whose target is 0."""
        values = self.natural(theta)
        short = self.shortfall(values) if self.shortfall else np.zeros(theta.shape[:-1])
        return np.concatenate([self.predict(values), short[..., None]], axis=-1)

    def slopes(self, theta: Array, expected: Array, count: int) -> Array:
        """(..., count, rows + 1): the derivatives of `expected` by the first `count` values."""
        nudged = theta[..., None, :] + _STEP * np.eye(count, theta.shape[-1])
        return (self.expected(nudged) - expected[..., None, :]) / _STEP


def solve(model: Model, noise: Noise, data: Array, start: Array, slopes: Array | None = None) -> Array:
    """For each row of `start` (batch, values) and `data` (batch, rows), the values of least loss.

    Given `slopes`, they are used throughout in place of fresh ones.
    """
    size = max(_BATCH_CELLS // (data.shape[1] * (len(model.parameters) + 1)), 1)
    size = min(size, 50) if model.costly else size
    parts = (slice(first, first + size) for first in range(0, len(start), size))
    return np.concatenate([_descend(model, noise, data[part], start[part], slopes) for part in parts])


def penalised_loss(noise: Noise, data: Array, expected: Array) -> Array:
    """The loss, and a steep price on any shortfall."""
    price = _STIFFNESS * noise.weights(expected[..., :-1]).sum(axis=-1)
    return noise.loss(data, expected[..., :-1]) + price * expected[..., -1] ** 2


def _descend(model: Model, noise: Noise, data: Array, start: Array, kept_slopes: Array | None) -> Array:
    count, low, high = len(model.parameters), model.working("low"), model.working("high")
    theta, expected = start.copy(), model.expected(start)
    loss, damping = penalised_loss(noise, data, expected), np.full(len(start), 1e-3)
    settled = _SETTLED if kept_slopes is None else 1e-4
    live = np.arange(len(start))
    for _ in range(_ITERATIONS):
        now, mean = theta[live], expected[live]
        slopes = model.slopes(now, mean, count) if kept_slopes is None else kept_slopes
        weights = noise.weights(mean[:, :-1])
        weights = np.concatenate([weights, _STIFFNESS * weights.sum(axis=-1, keepdims=True)], axis=-1)
        weighted = slopes * weights[:, None, :]
        pull = (weighted @ (np.pad(data[live], ((0, 0), (0, 1))) - mean)[..., None])[..., 0]
        free = ~(((now[:, :count] <= low) & (pull < 0)) | ((now[:, :count] >= high) & (pull > 0)))
        information = (weighted @ slopes.swapaxes(-1, -2)) * free[:, :, None] * free[:, None, :]
        step = _damped_step(information, pull * free, damping[live])
        now[:, :count] = np.clip(now[:, :count] + step, low, high)

        with np.errstate(over="ignore", invalid="ignore"):  # a wild step is simply not taken
            trial = model.expected(now)
            trial_loss = penalised_loss(noise, data[live], trial)
        better = trial_loss < loss[live]
        done = ((pull * step).sum(axis=-1) <= settled * loss[live] + 1e-20) & (
            better | (damping[live] >= 1e-3)
        )
        moved = live[better]
        theta[moved], expected[moved], loss[moved] = now[better], trial[better], trial_loss[better]
        damping[live] = np.maximum(damping[live] * np.where(better, 0.1, 30), 1e-12)
        live = live[~done & (damping[live] < (1e9 if kept_slopes is None else 1e2))]
        if not live.size:
            break
    return theta


def _damped_step(information: Array, pull: Array, damping: Array) -> Array:
    diagonal = np.einsum("bii->bi", information)
    scale = np.sqrt(diagonal + 1e-14 * diagonal.max(axis=-1, keepdims=True) + 1e-100)
    system = information / scale[:, :, None] / scale[:, None, :]
    system += damping[:, None, None] * np.eye(pull.shape[-1])
    return np.linalg.solve(system, (pull / scale)[..., None])[..., 0] / scale
