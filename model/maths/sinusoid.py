"""Sinusoidal years: Tⱼ = mean + amplitude·cos(2π(j − peak)/12), j = 1…12. Amplitude is half the range."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..aliases import Array

AUGUST = 8
_ANGLES = 2 * np.pi * np.arange(1, 13) / 12


class Sinusoid(NamedTuple):
    mean: Array
    amplitude: Array
    peak: Array
    """The warmest month as a number above 0 and up to 12."""
    r_squared: Array


def sinusoid(mean: ArrayLike, amplitude: ArrayLike, peak: ArrayLike = AUGUST) -> Array:
    """(..., 12): the monthly temperatures."""
    mean, amplitude, peak = (np.asarray(value, dtype=float)[..., None] for value in (mean, amplitude, peak))
    return mean + amplitude * np.cos(_ANGLES - 2 * np.pi * peak / 12)


def fit_sinusoid(months: ArrayLike) -> Sinusoid:
    """The least-squares sinusoid through twelve months (last axis): their first Fourier harmonic.

    A constant year is fitted perfectly, so its R² is 1.
    """
    months = np.asarray(months, dtype=float)
    mean = months.mean(axis=-1)
    anomaly = months - mean[..., None]
    cosine, sine = anomaly @ np.cos(_ANGLES) / 6, anomaly @ np.sin(_ANGLES) / 6
    amplitude = np.hypot(cosine, sine)
    peak = 12 - (-np.arctan2(sine, cosine) * 6 / np.pi) % 12
    variance = np.square(anomaly).mean(axis=-1)
    flat = variance < 1e-24
    return Sinusoid(mean, amplitude, peak, np.where(flat, 1, amplitude**2 / 2 / np.where(flat, 1, variance)))
