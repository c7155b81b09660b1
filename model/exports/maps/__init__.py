"""Maps to take away: the numbers as NetCDF, GeoTIFF or CSV, or a publication figure as PNG, PDF or SVG."""

from ...aliases import Progress, silent
from ...errors import InputError, quoted
from ...ocean.warming import Warming
from ...species import Species
from ...water import Ocean
from . import data
from .frame import Frame
from .layers import Atlas, atlas

__all__ = ["FORMATS", "Atlas", "Frame", "atlas", "export_map", "map_file", "map_format"]

FORMATS = {
    "nc": "application/x-netcdf",
    "tif": "image/tiff",
    "csv": "text/csv",
    "png": "image/png",
    "pdf": "application/pdf",
    "svg": "image/svg+xml",
}
_COMPUTING_SHARE = 0.5


def map_format(suffix: str) -> str:
    """The key of `FORMATS` for a suffix such as ".NC" or "tiff"."""
    form = suffix.lower().lstrip(".")
    form = {"tiff": "tif", "nc4": "nc"}.get(form, form)
    if form not in FORMATS:
        endings = ", ".join(f".{key}" for key in FORMATS)
        raise InputError(f"A map cannot be saved as {quoted(suffix)}. End its name with one of {endings}.")
    return form


def map_file(maps: Atlas, suffix: str, layer: str | None = None, frame: Frame | None = None) -> bytes:
    """NetCDF and CSV hold every layer. GeoTIFF and figures show `layer`: by default Λp, or R0 for part of a year."""
    form, layer = map_format(suffix), maps.checked(layer or maps.layers[0])
    if form in ("nc", "csv"):
        return data.netcdf(maps) if form == "nc" else data.csv(maps)
    if form == "tif":
        return data.geotiff(maps, layer)
    from .figure import figure_file

    return figure_file(maps, layer, frame or Frame(), form)


def export_map(
    species: Species,
    ocean: Ocean,
    suffix: str,
    method: str = "mean",
    warming: Warming | None = None,
    layer: str | None = None,
    frame: Frame | None = None,
    progress: Progress = silent,
) -> bytes:
    """`atlas` and `map_file` in one step. `ocean` is the ocean before any warming."""
    form = map_format(suffix)
    maps = atlas(
        species, ocean, method, warming, lambda share, text: progress(share * _COMPUTING_SHARE, text)
    )
    progress(_COMPUTING_SHARE, "Writing the file")
    return map_file(maps, form, layer, frame)
