"""Whole maps and heatmaps for a server. Each raises `jobs.Pending` while slow work runs."""

from collections.abc import Callable, Iterator
from typing import Any

from ...aliases import Array
from ...analysis import maps, seasonal, uncertainty
from ...species import Species
from ...water import Ocean
from .effort import Effort, effort_for, run

Task = tuple[Effort, Callable[..., Any], *tuple[Any, ...]]

_COARSE_SIDE = 100


def world_map(species: Species, ocean: Ocean, method: str) -> maps.WorldMap:
    return maps.from_cells(species, ocean, method, run(*_map(species, ocean, method)))


def probability_map(world: maps.WorldMap) -> Array:
    return run(*_chances(world.species, world.ocean, world.method))


def season_grid(species: Species, method: str, salinity: float | None, coarse: bool = False) -> Any:
    """Work that is a job either way is never `coarse`."""
    task = _seasons(species, method, salinity)
    if coarse and task[0] is not Effort.JOB:
        return seasonal.season_grid(species, method, salinity, side=_COARSE_SIDE)
    return run(*task)


def chance_grid(species: Species, method: str, salinity: float | None) -> Any:
    return run(*_season_chances(species, method, salinity))


def worth_keeping(species: Species, ocean: Ocean, method: str, salinity: float | None) -> Iterator[Task]:
    """The work behind the four functions above that goes through the cache unasked, to be done ahead."""
    tasks = [_map(species, ocean, method), _seasons(species, method, salinity)]
    if species.draws and method == "mean":
        tasks += [_chances(species, ocean, method), _season_chances(species, method, salinity)]
    return (task for task in tasks if task[0] is not Effort.NOW)


def _map(species: Species, ocean: Ocean, method: str) -> Task:
    return effort_for(species, len(ocean.sea_temperature), method), maps.sea_outlook, species, ocean, method


def _chances(species: Species, ocean: Ocean, method: str) -> Task:
    effort = effort_for(species, len(ocean.sea_temperature), method, draws=True)
    return effort, uncertainty.probability_map, species, ocean, method


def _seasons(species: Species, method: str, salinity: float | None) -> Task:
    effort = effort_for(species, seasonal.MEANS.size * seasonal.AMPLITUDES.size, method)
    return effort, seasonal.season_grid, species, method, salinity


def _season_chances(species: Species, method: str, salinity: float | None) -> Task:
    effort = Effort.JOB if uncertainty.solved_exactly(species, method) else Effort.CACHED
    return effort, seasonal.chance_grid, species, salinity, method
