"""Rebuild model/data/ from the packages that its README credits.

    python scripts/build_data.py [--packages FOLDER]

Needs `apt-get`, `dpkg-deb` and `npm`. Packages already in FOLDER are not fetched again.
"""

import argparse
import json
import subprocess
import tarfile
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import shapely
import xarray as xr
from numpy.typing import NDArray
from shapely.affinity import translate

OUTPUT = Path(__file__).parent.parent / "model" / "data"
FORMAT = 1
MISSING = np.iinfo(np.int16).min
LAT, LON = np.arange(-89.5, 90), np.arange(-179.5, 180)

OCEAN, LAKE, SMALL_ISLAND = 0, 2, 3
"""Codes of landsea.nc, which counts the Caspian as a lake."""

COARSE_TOLERANCE = 0.045
"""Degrees by which the browser's coastline may stray from Natural Earth's."""


def unpack_deb(name: str, packages: Path, scratch: Path) -> Path:
    if not any(packages.glob(f"{name}_*.deb")):
        subprocess.run(["apt-get", "download", name], cwd=packages, check=True)
    subprocess.run(["dpkg-deb", "-x", max(packages.glob(f"{name}_*.deb")), scratch / name], check=True)
    return scratch / name / "usr" / "share"


def unpack_npm(name: str, version: str, packages: Path, scratch: Path) -> Path:
    archive = packages / f"{name}-{version}.tgz"
    if not archive.exists():
        subprocess.run(["npm", "pack", f"{name}@{version}"], cwd=packages, check=True)
    with tarfile.open(archive) as tar:
        tar.extractall(scratch / name, filter="data")
    return scratch / name / "package"


def hundredths(values: NDArray[Any]) -> NDArray[Any]:
    return np.where(np.isnan(values), MISSING, np.round(values * 100)).astype(np.int16)


def temperature(folder: Path) -> NDArray[Any]:
    """(month, lat, lon): the 2° climatology, interpolated bilinearly to 1° and masked to the sea."""
    source = xr.load_dataset(folder / "sstdata_netcdf.nc", decode_times=False)
    sst = source["sst"].assign_coords(latitude=source["lat"].values, longitude=source["lon"].values)
    mask = xr.load_dataset(folder / "landsea.nc")["LSMASK"].sel(lat=LAT, lon=LON % 360)
    caspian = (mask == LAKE) & (abs(mask.lat - 42) < 6) & (abs(mask.lon - 51) < 5)
    islets = (mask == SMALL_ISLAND) & (mask.lat > -77)  # Those further south lie in ice shelves.
    sea = (mask == OCEAN) | islets | caspian
    return np.where(sea.values, sst.interp(latitude=LAT, longitude=LON % 360).values, np.nan)


def salinity(source: Path) -> NDArray[Any]:
    """(lat, lon): the top level of the annual mean, whose longitudes run from 20.5 to 379.5."""
    surface = xr.load_dataset(source)["SALT"].isel(ZAXLEVITR=0)
    return surface.sel(YAXLEVITR=LAT, XAXLEVITR=(LON - 20) % 360 + 20).values


def ring(topology: dict[str, Any], arcs: list[int]) -> shapely.Geometry:
    """The area inside a TopoJSON ring, unwrapped across the date line and closed over the South Pole."""
    parts = [np.cumsum(topology["arcs"][max(arc, ~arc)], axis=0)[:: 1 if arc >= 0 else -1] for arc in arcs]
    points = np.concatenate(parts) * topology["transform"]["scale"] + topology["transform"]["translate"]
    points[:, 0] = np.unwrap(points[:, 0], period=360)
    if abs(points[-1, 0] - points[0, 0]) > 180:
        points = np.vstack([points, [points[-1, 0], -90], [points[0, 0], -90]])
    return shapely.make_valid(shapely.Polygon(points), method="structure", keep_collapsed=False)


def land(source: Path) -> shapely.Geometry:
    """All land as plane polygons, cut at ±180°."""
    topology = json.loads(source.read_text())
    pieces, lakes = [], []
    for rings in topology["objects"]["land"]["geometries"][0]["arcs"]:
        # On the sphere any ring may come first; Antarctica's first is a dot around the pole.
        outer, *holes = sorted((ring(topology, arcs) for arcs in rings), key=lambda shape: -shape.area)
        pieces += [shapely.set_precision(translate(outer, turn), 0.01) for turn in (-360, 0, 360)]
        lakes += [hole for hole in holes if hole.bounds[3] > -89]
    whole = shapely.union_all(pieces).intersection(shapely.box(-180, -90, 180, 90))
    return whole.difference(shapely.union_all(lakes))


def outlines(shape: shapely.Geometry, level: str) -> dict[str, Any]:
    """Polygons in shapely's ragged form: points, where each ring starts, and where each polygon starts."""
    polygons = [part for part in shapely.get_parts(shape) if part.area > 0]
    _, points, (rings, starts) = shapely.to_ragged_array(shapely.orient_polygons(polygons))
    return {f"{level}_points": hundredths(points), f"{level}_rings": rings, f"{level}_polygons": starts}


def licences(ncar: Path, ferret: Path, atlas: Path) -> dict[str, str]:
    """The passage of each package's terms that covers the files used."""
    ncar_terms = (ncar / "doc/libncarg-data/copyright").read_text().split("\n\n")[0]
    ferret_terms = (ferret / "doc/ferret-datasets/copyright").read_text().split("\n\n")
    return {
        "ncar": ncar_terms,
        "ferret": next(part for part in ferret_terms if part.startswith("Ferret License Agreement")),
        "world-atlas": (atlas / "LICENSE").read_text(),
    }


def build(packages: Path, scratch: Path) -> None:
    ncar = unpack_deb("libncarg-data", packages, scratch)
    ferret = unpack_deb("ferret-datasets", packages, scratch)
    atlas = unpack_npm("world-atlas", "2.0.2", packages, scratch)
    fine = land(atlas / "land-50m.json")
    grid = {"lat": LAT, "lon": LON, "missing": MISSING}
    files = {
        "str-1950-1979": {**grid, "hundredths": hundredths(temperature(ncar / "ncarg/data/cdf"))},
        "salinity": {
            **grid,
            "hundredths": hundredths(salinity(ferret / "ferret-vis/data/levitus_climatology.cdf"))[None],
        },
        "land": outlines(fine, "fine") | outlines(fine.simplify(COARSE_TOLERANCE), "coarse"),
    }
    for name, arrays in files.items():
        np.savez_compressed(OUTPUT / f"{name}.npz", format=FORMAT, **arrays)
    for name, terms in licences(ncar, ferret, atlas).items():
        (OUTPUT / f"LICENSE-{name}.txt").write_text(terms.strip() + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild the shipped data.")
    parser.add_argument("--packages", type=Path, help="a folder that keeps the fetched packages")
    packages = parser.parse_args().packages
    with tempfile.TemporaryDirectory() as scratch:
        build(packages or Path(scratch), Path(scratch))


if __name__ == "__main__":
    main()
