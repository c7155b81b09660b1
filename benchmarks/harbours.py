"""What estimating harbours adds to one port's answer and to the ranking of all, against the open sea."""

import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from copepod_atlas.components.page import filled
from copepod_atlas.components.view import View
from copepod_atlas.model.analysis.ports import rank_ports
from copepod_atlas.model.exports.ports import ports_csv
from copepod_atlas.model.ocean.datasets import load_ocean
from copepod_atlas.model.species import preset
from copepod_atlas.pages.ports import PAGE

from .table import Row, within

PORTS = ("Rotterdam", "Baltimore", "Yokohama", "Santos", "Durban", "Sydney", "Oslo", "Busan", "Genoa")
ROUNDS = 6
SPECIES = ("p-marinus-2017", "p-marinus-field")


def answer(species: str, port: str, harbour: bool) -> None:
    query = {"species": species, "place": port, "harbour": str(int(harbour))}
    for block in PAGE.draw(View(query)).values():
        filled(block)


def ranking(species: str, harbour: bool) -> None:
    ports_csv(rank_ports(preset(species), load_ocean(), harbour=harbour))


def seconds(tasks: Sequence[Callable[[bool], None]]) -> tuple[float, float]:
    """The median processor time with harbours and without, taken in turns.

    They swap places too, since whichever goes first finds the port for both.
    """
    times: dict[bool, list[float]] = {True: [], False: []}
    for turn, task in enumerate(tasks):
        for harbour in (True, False) if turn % 2 else (False, True):
            start = time.process_time()
            task(harbour)
            times[harbour].append(time.process_time() - start)
    return statistics.median(times[True]), statistics.median(times[False])


def rows() -> Iterator[Row]:
    for species in SPECIES:
        one = seconds([partial(answer, species, port) for port in PORTS] * ROUNDS)
        yield within(f"One harbour's page, {species}", *one, 1.25)
        yield within(
            f"All harbours ranked as CSV, {species}", *seconds([partial(ranking, species)] * ROUNDS), 2
        )
