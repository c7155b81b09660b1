"""What part of the globe a publication figure shows, and how."""

from dataclasses import dataclass

from ...errors import InputError, quoted
from ...water import Ocean, edges

PROJECTIONS = {"robinson": "Robinson", "equal-earth": "Equal Earth"}

Region = tuple[float, float, float, float]
"""West, east, south and north, in degrees. East is greater than west, and may pass 180."""

REGIONS: dict[str, Region] = {
    "europe": (-14, 43, 30, 66),
    "baltic": (8, 31, 53, 66.5),
    "mediterranean": (-7, 42.5, 29.5, 48),
    "east-asia": (112, 152, 18, 50),
    "north-pacific": (115, 250, 10, 66),
    "north-atlantic": (-100, 20, 15, 70),
    "north-america-west": (-140, -105, 20, 58),
    "australasia": (108, 182, -50, -8),
}
_SMALLEST_SPAN = 0.01


@dataclass(frozen=True)
class Frame:
    projection: str = "robinson"
    """A key of `PROJECTIONS`, for the whole world."""
    centre: float = 0.0
    """The longitude in the middle of a world map."""
    region: str | None = None
    """A key of `REGIONS` or "west,east,south,north". A regional dataset is drawn over its own extent."""

    def __post_init__(self) -> None:
        if self.projection not in PROJECTIONS:
            raise InputError(
                f"There is no projection {quoted(self.projection)}. Choose from {', '.join(PROJECTIONS)}.",
                "projection",
            )
        if not -360 <= self.centre <= 360:
            raise InputError("The centre of the map must be a longitude from −360 to 360.", "centre")
        if self.region:
            parse_region(self.region)

    def extent(self, ocean: Ocean) -> Region | None:
        """The region to draw; None for the whole world."""
        if self.region:
            return parse_region(self.region)
        lat, lon = edges(ocean.lat), edges(ocean.lon)
        return None if lon[-1] - lon[0] > 300 else (lon[0], lon[-1], max(lat[0], -90), min(lat[-1], 90))


def parse_region(text: str) -> Region:
    if (name := "-".join(text.lower().split())) in REGIONS:
        return REGIONS[name]
    try:
        west, east, south, north = map(float, text.replace("−", "-").split(","))
        east += 360 if east < west else 0
        if (
            abs(west) <= 360
            and _SMALLEST_SPAN <= east - west <= 360
            and -90 <= south <= north - _SMALLEST_SPAN < 90
        ):
            return west, east, south, north
    except ValueError:
        pass
    raise InputError(
        f"{quoted(text)} is not a region. Give west,east,south,north in degrees, such as -10,30,35,60, "
        f"or one of {', '.join(REGIONS)}.",
        "region",
    )
