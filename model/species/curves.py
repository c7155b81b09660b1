"""The forms that a rate curve can take. A species file picks one by name; a new form is one more entry here."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..aliases import Array

_LARGEST_EXPONENT = 200.0  # far beyond any real rate, and products of such terms still fit in a float


@dataclass(frozen=True)
class Coefficient:
    label: str
    unit: str = ""
    positive: bool = False


@dataclass(frozen=True)
class Form:
    """`function(T, S, **coefficients)` gives the rate at temperature T (°C) and salinity S (psu)."""

    title: str
    equation: str
    function: Callable[..., Array]
    coefficients: dict[str, Coefficient]
    uses_salinity: bool = False


def _exp(exponent: Array) -> Array:
    return np.exp(np.clip(exponent, -_LARGEST_EXPONENT, _LARGEST_EXPONENT))


def _sigmoid(T: Array, S: Array, fm: Array, fl: Array, w: Array, b: Array) -> Array:
    rise = _exp(w * (T - b))
    return fm * fl * rise / (fm - fl + fl * rise)


_INTERCEPT = Coefficient("Intercept c₀")
_BY_T = Coefficient("Slope in T", "per °C")
_BY_T2 = Coefficient("Curvature in T", "per °C²")
_BY_S = Coefficient("Slope in S", "per psu")

FORMS: dict[str, Form] = {
    "constant": Form(
        "Constant", "value", lambda T, S, value: value + 0 * T, {"value": Coefficient("Value", "", True)}
    ),
    "line": Form(
        "Straight line",
        "max(c₀ + t·T, 0)",
        lambda T, S, c0, t: np.maximum(c0 + t * T, 0),
        {"c0": _INTERCEPT, "t": _BY_T},
    ),
    "quadratic": Form(
        "Quadratic",
        "c₀ + t·T + tt·T²",
        lambda T, S, c0, t, tt: c0 + t * T + tt * T**2,
        {"c0": _INTERCEPT, "t": _BY_T, "tt": _BY_T2},
    ),
    "quadratic-refuge": Form(
        "Quadratic with a winter refuge",
        "c₀ + t·U + tt·U², U = max(T, refuge)",
        lambda T, S, c0, t, tt, refuge: c0 + (t + tt * np.maximum(T, refuge)) * np.maximum(T, refuge),
        {"c0": _INTERCEPT, "t": _BY_T, "tt": _BY_T2, "refuge": Coefficient("Constant below", "°C")},
    ),
    "sigmoid": Form(
        "Sigmoid",
        "fm·fl·E / (fm + fl·(E − 1)), E = exp(w·(T − b))",
        _sigmoid,
        {
            "fm": Coefficient("Plateau fm", "per day", True),
            "fl": Coefficient("Value at b, fl", "per day", True),
            "w": Coefficient("Steepness w", "per °C"),
            "b": Coefficient("Lag b", "°C"),
        },
    ),
    "gaussian": Form(
        "Gaussian",
        "peak·exp(−(T − optimum)² / width)",
        lambda T, S, peak, optimum, width: peak * _exp(-((T - optimum) ** 2) / width),
        {
            "peak": Coefficient("Peak", "per day", True),
            "optimum": Coefficient("Best temperature", "°C"),
            "width": Coefficient("Width", "°C²", True),
        },
    ),
    "exponential": Form(
        "Exponential", "exp(c₀ + t·T)", lambda T, S, c0, t: _exp(c0 + t * T), {"c0": _INTERCEPT, "t": _BY_T}
    ),
    "log-linear": Form(
        "Log-linear surface",
        "exp(c₀ + t·T + s·S + ts·T·S)",
        lambda T, S, c0, t, s, ts: _exp(c0 + t * T + s * S + ts * T * S),
        {"c0": _INTERCEPT, "t": _BY_T, "s": _BY_S, "ts": Coefficient("Interaction", "per °C·psu")},
        uses_salinity=True,
    ),
    "quadratic-surface": Form(
        "Quadratic surface",
        "c₀ + t·T + s·S + tt·T² + ss·S² + ts·T·S",
        lambda T, S, c0, t, s, tt, ss, ts: c0 + t * T + s * S + tt * T**2 + ss * S**2 + ts * T * S,
        {
            "c0": _INTERCEPT,
            "t": _BY_T,
            "s": _BY_S,
            "tt": _BY_T2,
            "ss": Coefficient("Curvature in S", "per psu²"),
            "ts": Coefficient("Interaction", "per °C·psu"),
        },
        uses_salinity=True,
    ),
}
