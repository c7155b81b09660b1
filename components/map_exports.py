"""The map as files to take away."""

from collections.abc import Callable

from model.analysis.maps import WorldMap

from .fields import Group
from .page import Download
from .view import View

EXPORT = Group("export", "Take the map away", folded=True)


def controls(view: View) -> None:
    """Put the choices and buttons in `EXPORT`."""


def downloads(current: Callable[[View], tuple[WorldMap, str]]) -> dict[str, Callable[[View], Download]]:
    """The page's downloads. `current` gives the full map for a link, and the name of the layer in view."""
    return {}
