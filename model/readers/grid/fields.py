"""One variable of one file as a lazy stack of (time, y, x) maps, with its sizes checked before anything is read."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr
from xarray.conventions import decode_cf_variables

from ...aliases import Array
from ...errors import InputError, quoted
from ...units import BYTES_PER_MB
from . import axes, times

MAX_CELLS = 10_000_000
"""Of the map that is kept; the world at 1/12° has 9.3 million. A finer one is read at every nth cell."""
MAX_FILE_CELLS = 40_000_000
"""Of one map in a file. The world at 4 km has 37 million."""
MAX_STEPS = 1_000_000
MAX_STORED_CHUNK_MB = 500
"""A stored chunk has to be decompressed whole."""

CHUNK_VALUES = 2_000_000


@dataclass(frozen=True, eq=False)
class Field:
    file: str
    source: xr.Dataset
    variable: xr.DataArray
    """Unread, with the dimensions of time first (none, one, or year and month) and those of space last."""
    lat: Array
    lon: Array
    steps: times.Steps
    notes: tuple[str, ...]
    every: int
    """1 if all cells are read, 2 if every second one each way is, and so on."""

    @property
    def shape(self) -> tuple[int, ...]:
        return self.variable.shape[-2:]

    def lies_on(self, other: "Field") -> bool:
        pairs = ((self.lat, other.lat), (self.lon, other.lon))
        return all(a is b or (a.shape == b.shape and np.allclose(a, b, 0, 1e-4, True)) for a, b in pairs)

    def maps(self) -> Array:
        """The values as a dask array of (step, y, x), in chunks that follow those of the file."""
        from dask.array.core import normalize_chunks

        stored = self.variable.encoding.get("preferred_chunks") or dict.fromkeys(self.variable.dims[:-2], 1)
        previous = tuple(min(stored.get(dim, size), size) for dim, size in self.variable.sizes.items())
        sizes = normalize_chunks("auto", self.variable.shape, CHUNK_VALUES, np.dtype("i1"), previous)
        chunked = self.variable.variable.chunk(dict(zip(self.variable.dims, sizes, strict=True)))
        return chunked.data.reshape(-1, *self.shape)

    def sample(self) -> Array:
        """Some thousands of values from across the first, middle and last maps."""
        stride = max(1, math.isqrt(math.prod(self.shape)) // 100)
        maps = self.maps()
        return np.asarray(maps[sorted({0, len(maps) // 2, len(maps) - 1}), ::stride, ::stride]).ravel()


def unpacked(raw: xr.Dataset) -> xr.Dataset:
    """`raw` with fill values, scale factors and characters decoded on access. `valid_range` is ignored, since
    producers disagree on whether it is packed; impossible values are dropped later."""
    variables, attributes, _ = decode_cf_variables(
        raw.variables, raw.attrs, decode_times=False, decode_coords=False, decode_timedelta=False
    )
    source = xr.Dataset(coords=xr.Coordinates(variables, indexes={}), attrs=attributes)
    source.set_close(raw.close)
    return source


def read_field(source: xr.Dataset, name: str, file: str, like: Field | None, max_cells: int) -> Field:
    """Describe variable `name`. Coordinates equal to those of `like` are shared, not kept twice."""
    variable = xr.DataArray(source.variables[name], name=name)
    variable.encoding = source.variables[name].encoding
    north, east, projection = axes.horizontal(source, variable)
    across = {**north.sizes, **east.sizes}
    others = [str(dim) for dim in variable.dims if dim not in across]
    _check_sizes(source, variable, math.prod(across.values()), others, file)
    every = math.ceil(math.sqrt(math.prod(across.values()) / max_cells))
    picks: dict[Hashable, int | slice] = dict.fromkeys(across, slice(None, None, every))
    north, east = (item.isel(picks, missing_dims="ignore") for item in (north, east))
    dims, lat, lon = axes.positions(north, east, projection)
    notes = (
        [f"The grid has over {max_cells:,} cells, so one in {every} each way is read."] if every > 1 else []
    )

    time = times.time_coordinate(source, variable, others)
    along = [str(dim) for dim in time.dims if dim in others] if time is not None else []
    for dim in (dim for dim in others if dim not in along):
        if level := axes.surface(source, variable, dim):
            picks[dim] = level[0]
            notes.append(level[1])
        elif dim.lower() == "year" and dim in source.variables and along:
            along.insert(0, dim)
        elif variable.sizes[dim] == 1:
            picks[dim] = 0
        elif not along and times.is_time_name(dim):
            along, time = [dim], None
        else:
            raise InputError(
                f"{quoted(name)} in {quoted(file)} has an axis {quoted(dim)} that is not time, depth or position. "
                "Select one value of it, or average over it, first."
            )
    steps = times.read_steps(source, time, variable.sizes[along[-1]] if along else 1)
    if len(along) == 2:
        years = source[along[0]].values.astype(int)
        steps = times.Steps(np.tile(steps.month, len(years)), np.repeat(years, len(steps.month)))
    field = Field(
        file, source, variable.isel(picks).transpose(*along, *dims), lat, lon, steps, tuple(notes), every
    )
    return replace(field, lat=like.lat, lon=like.lon) if like and field.lies_on(like) else field


def _check_sizes(
    source: xr.Dataset, variable: xr.DataArray, cells: int, others: list[str], file: str
) -> None:
    if not variable.size:
        raise InputError(f"{quoted(variable.name)} in {quoted(file)} is empty. Export the file again.")
    if cells > MAX_FILE_CELLS:
        raise InputError(
            f"{quoted(file)} has {cells:,} cells, and the limit is {MAX_FILE_CELLS:,}. "
            "Cut out your region (`cdo sellonlatbox`) or use a coarser grid."
        )
    if any(variable.sizes[dim] > MAX_STEPS for dim in others):
        raise InputError(f"{quoted(file)} has over {MAX_STEPS:,} steps or levels. Average it by month first.")
    for item in (variable, *axes.companions(source, variable).coords.values()):
        stored = math.prod(item.encoding.get("chunksizes") or ()) * np.dtype(item.encoding["dtype"]).itemsize
        if stored > MAX_STORED_CHUNK_MB * BYTES_PER_MB:
            raise InputError(
                f"{quoted(file)} is stored in chunks of {stored / BYTES_PER_MB:,.0f} MB, and the limit is "
                f"{MAX_STORED_CHUNK_MB} MB. Rewrite it in smaller ones (`nccopy -c`)."
            )
