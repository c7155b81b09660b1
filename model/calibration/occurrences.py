"""Where a species is established: the 2017 paper's sites, or the records in a user's file."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..aliases import Array
from ..errors import InputError, quoted
from ..ocean.cells import distance_km
from ..ocean.sites import sites
from ..phrases import counted, position
from ..readers.places import Places, read_places
from ..readers.questions import Ambiguity
from ..readers.words import some

MAX_REGIONS = 12
MAX_TAXA = 50
"""The most frequent names that are offered from a file of several species."""

_MADE_REGIONS = 5
_REGION_RADIUS_KM = 500.0


@dataclass(frozen=True, eq=False)
class Occurrences:
    source: str
    names: list[str]
    lat: Array
    lon: Array
    regions: list[str]
    """The groups that cross-validation leaves out one at a time."""
    notes: tuple[str, ...] = ()


def established_sites() -> Occurrences:
    """The native and introduced sites of Pseudodiaptomus marinus."""
    rows = [site for site in sites() if site.established]
    return Occurrences(
        "the 2017 paper's list",
        [site.name for site in rows],
        np.array([site.lat for site in rows]),
        np.array([site.lon for site in rows]),
        [site.region.replace("-", " ").title() for site in rows],
    )


def read_occurrences(content: bytes, filename: str = "", taxon: str | None = None) -> Occurrences:
    """The presences in a table of positions, such as a GBIF or OBIS download.

    A file of several species needs `taxon`. Regions come from a column `region`, or else from the positions.
    """
    places = read_places(content, filename)
    wanted, notes = _of_taxon(places, taxon)
    kept = np.flatnonzero(wanted & places.present)
    if not kept.size:
        raise InputError("Every record is an absence. Give places where the species was found.")
    if (wanted & ~places.present).any():
        notes.append("Absences are not used: a species may be missing only because it never arrived.")
    lat, lon = places.lat[kept], places.lon[kept]
    column = places.table.find("region")
    regions = (
        [" ".join(text.split())[:60] for text in column.labels[column.codes[places.rows[kept]]]]
        if column
        else []
    )
    if not (all(regions) and 2 <= len(set(regions)) <= MAX_REGIONS):
        why = (
            f"The column “region” needs 2 to {MAX_REGIONS} names and no blanks"
            if column
            else "The file has no column “region”"
        )
        notes.append(f"{why}, so regions were made from the positions.")
        regions = regions_by_position(lat, lon)
    names = [places.names[row] for row in kept]
    return Occurrences(filename or "your records", names, lat, lon, regions, (*places.notes, *notes))


def regions_by_position(lat: Array, lon: Array) -> list[str]:
    """Up to five compact groups, by k-means on the sphere, each named after its centre.

    Seeds are added farthest first, until every record lies within 500 km of one. Repeats of a position count
    once, and the order of the records does not matter.
    """
    points, back = np.unique(np.round(np.column_stack([lat, lon]), 1), axis=0, return_inverse=True)
    φ, λ = np.radians(points.T)
    vectors = np.column_stack([np.cos(φ) * np.cos(λ), np.cos(φ) * np.sin(λ), np.sin(φ)])
    seeds, gap = [0], distance_km(*points.T, *points[0])
    while len(seeds) < _MADE_REGIONS and gap.max() > _REGION_RADIUS_KM:
        seeds.append(int(gap.argmax()))
        gap = np.minimum(gap, distance_km(*points.T, *points[seeds[-1]]))
    centres = vectors[seeds]
    for _ in range(20):
        group = (vectors @ centres.T).argmax(axis=1)
        for index in np.unique(group):
            total = vectors[group == index].sum(axis=0)
            centres[index] = total / np.linalg.norm(total)
    names = [
        f"Around {position(np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x)), 0)}"
        for x, y, z in centres
    ]
    return [names[index] for index in group[back]]


def _of_taxon(places: Places, taxon: str | None) -> tuple[Array, list[str]]:
    """The rows of one species. Names are compared by their first two words, so authorities do not matter."""
    names = np.array([_binomial(name) for name in places.species])
    counts = Counter(name for name in names.tolist() if name)
    if not taxon and len(counts) <= 1:
        return np.ones(len(names), dtype=bool), []
    if _binomial(taxon or "") not in counts:
        if not counts:
            raise InputError("The file names no species. Choose none, and every record is used.", "taxon")
        common = dict(counts.most_common(MAX_TAXA))
        lead = f"The file has no {quoted(taxon)}" if taxon else f"The file holds {len(counts):,} species"
        raise Ambiguity(
            f"{lead}. Choose one of {some(common)}.",
            "taxon",
            {name: f"{name} ({counted(count, 'record')})" for name, count in common.items()},
        )
    wanted = names == _binomial(taxon or "")
    others = int((~wanted).sum())
    return wanted, [f"Left out {counted(others, 'record')} not named {names[wanted][0]}."] * bool(others)


def _binomial(name: str) -> str:
    return " ".join([word for word in name.split() if not word.startswith("(")][:2]).capitalize()
