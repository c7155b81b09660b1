"""The views of the dashboard that show what the papers show."""

from typing import NamedTuple


class View(NamedTuple):
    page: str
    query: dict[str, str]


def _view(page: str, species: str = "", **query: object) -> View:
    return View(
        page, {key: str(value) for key, value in {"species": species, **query}.items() if value != ""}
    )


_2012, _2017, _NANAIMO, _SEINE = "p-marinus-2012", "p-marinus-2017", "e-affinis-nanaimo", "e-affinis-seine"

CURVES_2012 = _view("/curves", _2012)
COMPARE_K = _view("/curves", _2012)
EGG_COHORT = _view("/cohort", _2012)
R0_MAP = _view("/", _2012, layer="r0")
WARMED_R0_MAP = _view("/", _2012, layer="r0")
VANCOUVER = _view("/ports", _2012)

CURVES_2017 = _view("/curves", _2017)
MAP = _view("/", _2017)
AMPLITUDE_MAP = _view("/", _2017, layer="amplitude")
MEAN_MAP = _view("/", _2017, layer="mean")
WIDER_SWING_MAP = _view("/", _2017)
SEASONS = _view("/seasons", _2017)
TWO_SEASONS = _view("/seasons", _2017)
FUKUYAMA = _view("/cohort", _2017)
FROM_TOKYO = _view("/ports", _2017)
LIFE_CYCLE = _view("/learn", _2017)
SITES = _view("/evidence", view="sites")
CHECKS = _view("/evidence", view="checks")

CLADES = _view("/salinity", _NANAIMO, view="compare")
GEORGE = _view("/salinity", _NANAIMO, view="compare")

MATING = _view("/ballast", step="mate")
DENSITY = _view("/ballast", step="density")
LARGER_COPEPOD = _view("/ballast", step="mate")


def surface(name: str, seine: bool = False) -> View:
    return _view("/salinity", _SEINE if seine else _NANAIMO, surface=name)


def fit(experiment: str) -> View:
    """The same kind of fit, on simulated data."""
    return _view("/fit", example=experiment)
