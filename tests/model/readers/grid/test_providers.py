"""Files in the manner of real providers give the year that they were made from, or a question that can be answered."""

import calendar
from pathlib import Path

import numpy as np
import pyproj
import pytest
import rasterio
import xarray as xr
from numpy.testing import assert_allclose

from copepod_atlas.model.errors import InputError
from copepod_atlas.model.ocean.cells import nearest
from copepod_atlas.model.readers.grid import read_grid
from copepod_atlas.model.readers.grid.point import point_table
from copepod_atlas.model.readers.questions import Ambiguity
from copepod_atlas.model.readers.record import read_record
from tests.grids import LAT, LON, MID_MONTHS, daily, expected, grid, saved, truth

CASES = Path(__file__).parents[3] / "cases" / "grids"
YEAR = [9.8, 9.0, 9.8, 12.0, 15.0, 18.0, 20.2, 21.0, 20.2, 18.0, 15.0, 12.0]
MONTHS = np.arange(12)
STARTS = np.array([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365], dtype=float)


def case(*names, **options):
    paths = [CASES / name for name in names]
    return read_grid([each for path in paths for each in sorted(path.glob("*")) or [path]], **options)


def at(ocean, lat=42.5, lon=-38.5):
    return nearest(ocean, lat, lon)[:2]


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("ghrsst_l3_quality.nc", "Left out 504 values of “sea_surface_temperature” where “quality_level” is"),
        ("woa_folder", "no one month's: 5 steps"),
        ("climo_midspan.nc", "12 steps of “sst”, in °C"),
        ("era5_expver.nc", "are merged"),
        ("twelve_months.tif", "taken as January to December"),
        ("one_point.nc", "12 steps"),
        ("raster_z_axis.nc", "taken as January to December"),
        ("end_stamps_lost_bounds.nc", "each ends at its date"),
        ("two_longitude_ranges", "12 steps"),
    ],
)
def test_cases(name, said):
    ocean = case(name)
    assert_allclose(ocean.temperature[at(ocean)], YEAR, atol=0.05)
    assert said in " ".join(ocean.notes)


def test_salinity_on_another_grid():
    ocean = case("sst_plain.nc", "salinity_other_grid.nc")
    assert_allclose(ocean.salinity, 12)


def test_a_masked_halo_hides_no_sea():
    assert case("nemo_halo.nc").sea[1:-1].all()


def test_differences_and_decades_are_refused():
    with pytest.raises(InputError, match="differences"):
        case("difference_degC.nc")
    with pytest.raises(Ambiguity, match="no month's"):
        case("biooracle_decades.nc")
    assert "no one month" in case("biooracle_decades.nc", steps="mean").notes[1]


def flagged(name, good, bad, reading="sst", **attributes):
    """Two steps a month, of which the second is 6 °C too cold and flagged."""
    source = grid(months=MONTHS.repeat(2), time=MID_MONTHS.repeat(2) + [-5, 5] * 12)
    is_bad = xr.DataArray([False, True] * 12, dims="time")
    flag = xr.where(is_bad, bad, good).broadcast_like(source.sst).astype("i2").drop_attrs(deep=False)
    source["sst"] = (source.sst - 6 * is_bad).assign_attrs(units="degC")
    return source.assign({name: flag.assign_attrs(attributes)}).rename(sst=reading)


def spelt(good, bad, kind, **attributes):
    """With a flag of characters."""
    source = flagged("sst_qc", 0, 1)
    marks = np.where(source.sst_qc, bad, good).astype(kind)
    return source.assign(sst_qc=(source.sst_qc.dims, marks, attributes))


def named_as_ancillary():
    source = flagged("check", 1, 4, flag_values=[1, 3, 4], flag_meanings="PASS SUSPECT FAIL")
    source.sst.attrs["ancillary_variables"] = "check"
    return source


def anothers_flag():
    source = grid()
    flag = (
        xr.ones_like(source.sst)
        .drop_attrs(deep=False)
        .assign_attrs(flag_values=[0, 1], flag_meanings="ok bad")
    )
    wind = flag.drop_attrs(deep=False).assign_attrs(units="m s-1", ancillary_variables="status")
    return source.assign(wind_speed=wind, status=flag, chlorophyll_qc=flag)


def bounded(source, start, end, attribute="bounds"):
    source.time.attrs[attribute] = "limits"
    return source.assign(limits=(("time", "nv"), np.column_stack([start, end])))


def with_an_annual_step():
    source = grid(months=[*MONTHS, 30], time=[*MID_MONTHS, 182.5])
    return bounded(source, [*STARTS[:-1], 0], [*STARTS[1:], 365])


def layers(dim, values=None, **attributes):
    source = grid().drop_vars("time").rename(time=dim)
    return source if values is None else source.assign_coords({dim: (dim, values, attributes)})


def in_two_streams():
    sst = grid().sst
    return xr.concat([sst.where(sst.time < 200), sst.where(sst.time > 200)], "stream").to_dataset()


def coded(code, **attributes):
    source = grid(months=MONTHS.repeat(2), time=MID_MONTHS.repeat(2) + [-5, 5] * 12)
    source.sst[1::2, 0, 0] = code
    source.sst.attrs |= attributes
    return source


def a_variable_a_month(names):
    maps = [layer.drop_vars("time").drop_attrs(deep=False) for layer in grid().sst]
    return xr.Dataset(dict(sorted(zip(names, maps, strict=True))))


def one_file_a_month(source, **attributes):
    return [source.isel(time=[month]).assign_attrs(attributes) for month in range(12)]


def modis_month(start, end, month):
    one = grid(months=[month], time=[0]).isel(time=0, drop=True)
    return one.assign_attrs(time_coverage_start=start, time_coverage_end=end)


def halves(change):
    return [grid().isel(time=slice(6)), change(grid().isel(time=slice(6, None)))]


RIGHT = {
    "quality counts down": lambda: flagged("qual", 0, 2, flag_values=[0, 1, 2], flag_meanings="good fair cloudy"),
    "codes as text": lambda: flagged(
        "TEMP_QC", 1, 4, "TEMP", flag_values="0, 1, 2, 4",
        flag_meanings="no_qc_performed good_data probably_good_data bad_data",
    ),
    "flags as digits": lambda: spelt("1", "4", "S1", flag_values="1, 4", flag_meanings="good_data bad_data"),
    "flags as letters": lambda: spelt("G", "B", object, flag_values="GB", flag_meanings="good bad"),
    "blank where good": lambda: spelt(" ", "X", "S1", flag_values="X", flag_meanings="bad", _FillValue=b" "),
    "GHRSST, meanings lost": lambda: flagged("quality_level", 5, 2),
    "NASA's qual_sst": lambda: flagged("qual_sst", 0, 3),
    "bits": lambda: flagged("l2p_flags", 1, 9, flag_masks=[1, 2, 8], flag_meanings="microwave land cloud"),
    "meanings in prose": lambda: flagged("sst_flag", 0, 1, comment="0 = clear, 1 = cloud contaminated"),
    "a flag under the reading's other name": lambda: flagged(
        "sst_qc", 1, 0, "thetao", flag_values=[0, 1], flag_meanings="not_usable usable"
    ),
    "an ancillary variable": named_as_ancillary,
    "the flags of other variables": anothers_flag,
    "a missing value as text": lambda: coded(0, missing_value="0"),
    "a valid range": lambda: coded(-4, valid_min=-2.0, valid_max=40.0),
    "an annual step among the months": with_an_annual_step,
    "a climatology stamped in its first January": lambda: bounded(
        grid(time=MONTHS * 0.01, calendar="noleap"), STARTS[:-1], STARTS[1:] + 3650, "climatology"
    ),
    "NOAA's bounds, from start to start": lambda: bounded(
        grid(calendar="noleap"), STARTS[:-1], STARTS[:-1] + 3650, "climatology"
    ),
    "one span for all steps": lambda: bounded(grid(calendar="noleap"), [0] * 12, [3650] * 12),
    "bounds that time no longer names": lambda: grid(time=STARTS[1:]).assign(
        time_bnds=(("time", "nv"), np.column_stack([STARTS[:-1], STARTS[1:]]))
    ),
    "stamps said to be ends": lambda: grid(time=STARTS[1:], long_name="end of averaging period"),
    "lost bounds, from January": lambda: grid(time=STARTS[:-1], bounds="gone"),
    "lost bounds, a file a month": lambda: one_file_a_month(grid(time=STARTS[1:], bounds="gone")),
    "a file for each calendar month": lambda: [
        grid(months=[month] * 2, time=STARTS[month] + np.array([0, 365])) for month in MONTHS
    ],
    "an annual file by its resolution": lambda: [
        *one_file_a_month(grid(), time_coverage_resolution="P01M"),
        grid(months=[30], time=[182]).assign_attrs(time_coverage_resolution="P01Y"),
    ],
    "MODIS climatologies": lambda: [
        *(modis_month(f"2003-{m + 1:02}-01T00:10", f"2020-{m + 1:02}-28T23:50", m) for m in MONTHS),
        modis_month("2002-12-21", "2020-03-20", 30),
    ],
    "bands": lambda: layers("band", MONTHS + 1),
    "layers from 0": lambda: layers("layer", MONTHS),
    "layers with no numbers": lambda: layers("Z1"),
    "layers named by month": lambda: layers("variable", calendar.month_name[1:]).isel(variable=np.roll(MONTHS, 3)),
    "a variable a band": lambda: a_variable_a_month([f"Band{month + 1}" for month in MONTHS]),
    "a variable a month": lambda: a_variable_a_month([f"sst_{name}" for name in calendar.month_abbr[1:]]),
    "layers counted from the bed": lambda: xr.concat([grid().sst - 4, grid().sst], "k").assign_attrs(units="degC")
    .assign_coords(k=("k", [1, 2], {"positive": "up"})).to_dataset(),
    "a variable for each bound": lambda: grid(time=STARTS[1:]).assign(
        average_T1=("time", STARTS[:-1], grid().time.attrs), average_T2=("time", STARTS[1:], grid().time.attrs)
    ),
    "a year's mean with no bounds among its months": lambda: [*one_file_a_month(grid()), grid(months=[30], time=[182])],
    "streams that fill each other's gaps": in_two_streams,
    "one half upside down": lambda: halves(lambda half: half.isel(lat=slice(None, None, -1))),
    "one half in kelvin, from 0 to 360": lambda: halves(
        lambda half: half.assign(sst=(half.sst + 273.15).assign_attrs(units="K")).assign_coords(lon=LON + 360)
    ),
    "the mean after the maximum": lambda: xr.Dataset(
        {"thetao_max": (grid().sst + 3).assign_attrs(units="degC"), "thetao_mean": grid().sst}
    ),
}  # fmt: skip


def written(made, folder):
    made = made if isinstance(made, list) else [made]
    return [saved(source, folder, f"{'abcdefghijklmn'[index]}.nc") for index, source in enumerate(made)]


@pytest.mark.parametrize("kind", RIGHT)
def test_read_with_no_question(kind, tmp_path):
    ocean = read_grid(written(RIGHT[kind](), tmp_path))
    assert_allclose(ocean.temperature, expected(ocean), atol=1e-9)


def members():
    return xr.concat([grid().sst + 1, grid().sst], "member").assign_attrs(units="degC").to_dataset()


ASKED = {
    "flags of no known scheme": (lambda: flagged("qc", 7, 3), "quality", "7"),
    "bits without meanings": (lambda: flagged("sst_flags", 0, 4, flag_masks=[1, 2, 4]), "quality", "0"),
    "codes that are not called flags": (lambda: flagged("is_valid", 1, 0), "quality", "1"),
    "meanings in Spanish": (
        lambda: flagged("calidad", 0, 2, flag_values=[0, 2], flag_meanings="bueno malo"), "quality", "0"
    ),
    "twelve layers of something else": (lambda: layers("member"), "steps", "months"),
    "February to January": (lambda: grid(time=STARTS[1:]), "steps", "ending"),
    "lost bounds, from April": (lambda: grid(months=MONTHS[3:], time=STARTS[3:-1], bounds="gone"), "steps", "at"),
    "numbered levels": (lambda: layers("lev", MONTHS + 1), "steps", "months"),
    "two years of layers": (lambda: xr.concat([layers("z")] * 2, "z"), "steps", "months"),
    "an ensemble": (members, "member", "2"),
}  # fmt: skip


@pytest.mark.parametrize("kind", ASKED)
def test_a_question_has_the_right_answer_among_its_choices(kind, tmp_path):
    make, option, answer = ASKED[kind]
    paths = written(make(), tmp_path)
    with pytest.raises(Ambiguity) as question:
        read_grid(paths)
    assert question.value.field == option and answer in question.value.choices
    ocean = read_grid(paths, **{option: answer})
    assert ocean.months.sum() >= 9
    assert_allclose(ocean.temperature[..., ocean.months], expected(ocean)[..., ocean.months])


def test_undated_layers_must_be_warmest_in_summer(tmp_path):
    source = layers("band").assign_coords(lat=LAT - LAT.min() + 35)
    source.sst[:] = np.roll(YEAR, 6)[:, None, None]
    with pytest.raises(Ambiguity, match="not warmest in summer"):
        read_grid(saved(source, tmp_path))
    southern = read_grid(saved(source.assign_coords(lat=-source.lat), tmp_path, "south.nc"))
    assert_allclose(southern.temperature[0, 0], np.roll(YEAR, 6))


def test_a_files_name_says_which_month_ends_at_its_date(tmp_path):
    months = [grid(months=[month], time=[STARTS[month + 1]]) for month in range(12)]
    assert_right(
        read_grid([saved(each, tmp_path, f"pop.h.2001-{n + 1:02}.nc") for n, each in enumerate(months)])
    )


def test_flags_can_be_overruled():
    ocean = case("ghrsst_l3_quality.nc", quality="all")
    assert_allclose(ocean.temperature[at(ocean)], np.array(YEAR) - 4, atol=0.05)


def small(**attributes):
    return grid().assign(sst=(grid().sst / 10).assign_attrs({"units": "degC"} | attributes))


@pytest.mark.parametrize(
    "make",
    [
        small,
        lambda: small().assign(sst=small().sst.copy(data=small().sst + 7)).assign_coords(lat=LAT - 30),
        lambda: grid().assign(sst=grid().sst.assign_attrs(cell_methods="time: standard_deviation")),
        lambda: grid().assign(sst=grid().sst.assign_attrs(long_name="SST, 2090s minus 2000s")),
        lambda: grid().assign(
            sst=grid().sst.assign_attrs(standard_name="sea_surface_temperature standard_error")
        ),
        lambda: small().assign_coords(lat=LAT + 30).assign_attrs(title="Monthly anomalies"),
        lambda: grid(months=range(4), time=[15, 105, 196, 288]),
        lambda: grid(months=range(3), time=[182, 547, 912]),
        lambda: bounded(grid(), MID_MONTHS - 182, MID_MONTHS + 182),
    ],
)
def test_what_is_no_months_water_gets_no_answer(make, tmp_path):
    with pytest.raises(InputError, match=r"anomalies|no month's"):
        read_grid(saved(make(), tmp_path))


def test_twelve_real_depths_are_not_months(tmp_path):
    ocean = read_grid(saved(layers("z", MONTHS + 1.0, units="m"), tmp_path))
    assert_allclose(ocean.temperature[..., 0], expected(ocean)[..., 0])
    assert ocean.months.sum() == 1


def test_a_masked_copy_of_the_first_meridian(tmp_path):
    source = grid(lon=np.arange(0, 361, 30.0))
    source.sst[..., 0] = np.nan
    ocean = read_grid(saved(source, tmp_path))
    assert_allclose(ocean.temperature, expected(ocean))


def test_an_annual_salinity_on_a_coarser_grid_stands_for_all_months(tmp_path):
    coarse = grid(lat=np.array([29.0, 33]), lon=np.array([317.0, 322]), months=[0], time=[182])
    salt = bounded((coarse.sst * 0 + [1.0, 2.0]).assign_attrs(units="%").to_dataset(name="so"), [0], [365])
    ocean = read_grid(written([grid(), salt], tmp_path))
    assert_allclose(ocean.salinity[0], [[10], [10], [20], [20]])
    with pytest.raises(InputError, match="covers none"):
        read_grid([tmp_path / "a.nc", saved(salt.assign_coords(lat=[-9, -5]), tmp_path)])


def tiff(path, values, names=(), crs="EPSG:4326", transform=(1, 0, -42.5, 0, -1, 32.5), scale=1.0):
    shape = dict(zip(("count", "height", "width"), values.shape, strict=True))
    place = {"crs": crs, "transform": rasterio.Affine(*transform)}
    with rasterio.open(path, "w", driver="GTiff", dtype=values.dtype, nodata=-999, **shape, **place) as file:
        file.write(values[:, ::-1])
        file.scales = [scale] * len(values)
        for band, name in enumerate(names, 1):
            file.set_band_description(band, name)
    return path


def test_geotiffs(tmp_path):
    values, order = grid().sst.values, np.roll(MONTHS, 6)
    packed = np.round(values * 1000).astype("i2")
    packed[:, 0, 0] = -999
    for paths in (
        tiff(tmp_path / "a.tif", values[order], [calendar.month_abbr[month + 1] for month in order]),
        tiff(tmp_path / "b.tif", values[order], [f"X2020.{month + 1:02}.15" for month in order]),
        [tiff(tmp_path / f"sst_{month + 1}.tif", values[[month]]) for month in order],
        tiff(tmp_path / "c.tif", packed, scale=0.001),
    ):
        ocean = read_grid(paths)
        assert_allclose(ocean.temperature[ocean.sea], expected(ocean)[ocean.sea], atol=1e-3)
    assert ocean.sea.sum() == 11
    both = read_grid([tmp_path / "a.tif", tiff(tmp_path / "salinity.tif", values[:1] * 0 + 7)])
    assert_allclose(both.salinity, 7)
    with pytest.raises(InputError, match="anomalies"):
        read_grid(tiff(tmp_path / "sst_anomaly.tif", values))


def assert_right(ocean, atol=1e-3):
    assert_allclose(ocean.temperature, expected(ocean), atol=atol)


def choices_of(paths):
    with pytest.raises(Ambiguity) as asked:
        read_grid(paths)
    return asked.value.field, list(asked.value.choices)


def test_the_names_of_bands_and_files(tmp_path):
    values, order = grid().sst.values, sorted(MONTHS, key=str)
    assert_right(read_grid(tiff(tmp_path / "a.tif", values[order], [f"{month}_sst" for month in order])))
    names = [f"A2019{STARTS[m] + 1:03.0f}2019{STARTS[m + 1]:03.0f}.L3m_MO_SST_9km.tif" for m in MONTHS]
    assert_right(read_grid([tiff(tmp_path / name, values[[m]]) for m, name in enumerate(names)]))
    assert choices_of(tiff(tmp_path / "b.tif", values, [f"sst_{2005 + n}" for n in MONTHS]))[0] == "steps"
    assert choices_of(tiff(tmp_path / "wc2.1_10m_tavg.tif", values))[0] == "variable"


def test_whole_numbers_with_no_unit(tmp_path):
    path = tiff(tmp_path / "sst.tif", np.round(grid().sst.values * 100).astype("i2"))
    assert "C/100" in choices_of(path)[1]
    assert_right(read_grid(path, unit="C/100"), 0.006)
    assert choices_of(tiff(tmp_path / "tropics.tif", np.full((12, 3, 4), 285, "i2")))[0] == "unit"


def test_files_of_the_same_time_are_not_averaged_unasked(tmp_path):
    paths = [
        saved((grid() + shift).isel(time=[month]), tmp_path, f"tos_{name}_{month}.nc")
        for name, shift in (("ssp126", 0), ("ssp585", 4))
        for month in (0, 1)
    ]
    assert choices_of(paths) == ("member", ["ssp126", "ssp585", "all"])
    one, mean = (read_grid(paths, member=member).temperature[..., :2] for member in ("ssp126", "all"))
    assert_allclose(one, grid().sst.values[:2].transpose(1, 2, 0))
    assert_allclose(mean, one + 2)


def test_a_file_of_something_else_is_left_out(tmp_path):
    ocean = read_grid([saved(grid().rename(sst="anom"), tmp_path, "anom.nc"), saved(grid(), tmp_path)])
    assert_right(ocean)
    assert "no sea temperature: “anom.nc”" in " ".join(ocean.notes)


def test_degrees_west_and_matlab_days(tmp_path):
    source = grid(months=np.roll(MONTHS, -6), time=731_033 + MID_MONTHS, units="")
    assert_right(
        read_grid(saved(source.assign_coords(lon=("lon", -LON, {"units": "degrees_west"})), tmp_path))
    )


def test_what_is_not_the_surfaces_mean_is_questioned(tmp_path):
    def on_level(name, value, unit):
        return (
            grid()
            .rename(sst="temp")
            .expand_dims(name)
            .assign_coords({name: (name, [value], {"units": unit})})
        )

    deep = saved(on_level("depth", 1000.0, "m"), tmp_path, "deep.nc")
    assert choices_of(deep) == ("member", ["all"])
    assert_right(read_grid(deep, member="all"))
    assert choices_of(saved(on_level("level", 850.0, "hPa"), tmp_path, "aloft.nc"))[0] == "variable"
    assert choices_of(saved(grid().rename(sst="sst_max"), tmp_path, "max.nc")) == ("variable", ["sst_max"])
    heat = grid().assign(sst=grid().sst.assign_attrs(units="degree_Celsius_weeks"))
    with pytest.raises(InputError, match="looks like sea temperature"):
        read_grid(saved(heat, tmp_path))


def test_a_projected_geotiff(tmp_path):
    x, y = np.meshgrid(4e5 + 1e4 * (np.arange(20) + 0.5), 6e6 + 1e4 * (np.arange(20) + 0.5))
    lon, lat = pyproj.Transformer.from_crs(32632, 4326, always_xy=True).transform(x, y)
    values = truth(lat, lon, MONTHS[:, None, None])
    ocean = read_grid(tiff(tmp_path / "utm.tif", values, (), "EPSG:32632", (1e4, 0, 4e5, 0, -1e4, 6.2e6)))
    assert_allclose(ocean.temperature[ocean.sea], expected(ocean)[ocean.sea], atol=0.02)


def mooring():
    """As OceanSITES writes one: depths, a position that is attached to nothing, and flags."""
    days = daily().isel(lat=0, lon=0, drop=True)
    top = days.sst.values + np.where(np.arange(365) % 3, 0, 9)
    flags = np.where(np.arange(365) % 3, 1, 4)[:, None].repeat(2, axis=1)
    variables = {
        "TEMP": (("time", "DEPTH"), np.column_stack([top - 5, top]), {"units": "degrees_Celsius"}),
        "TEMP_QC": (("time", "DEPTH"), flags, {"flag_values": [1, 4], "flag_meanings": "good_data bad_data"}),
    }
    return xr.Dataset(
        variables, {"time": days.time, "DEPTH": [40, 1], "LATITUDE": LAT[:1], "LONGITUDE": LON[:1]}
    )


POINTS = {
    "a mooring": mooring,
    "one cell": lambda: grid().isel(lat=[0], lon=[0]),
    "a position in the attributes": lambda: grid().isel(lat=0, lon=0, drop=True).assign_attrs(
        geospatial_lat_min=LAT[0], geospatial_lon_min=LON[0]
    ),
    "a position on each row": lambda: grid().isel(lat=0, lon=0, drop=True).assign(
        latitude=("time", [LAT[0]] * 12), longitude=("time", [LON[0]] * 12)
    ).rename_dims(time="row"),
    "a climatology": lambda: grid(time=MONTHS + 1, units=None).rename(time="month").isel(lat=0, lon=0),
}  # fmt: skip


@pytest.mark.parametrize("kind", POINTS)
def test_one_place_is_a_grid_and_a_record(kind, tmp_path):
    path, year = saved(POINTS[kind](), tmp_path), truth(LAT[0], LON[0], MONTHS)
    assert_allclose(read_grid(path).temperature, [[year]])
    record = read_record(point_table(path.read_bytes(), path.name)[0])
    assert_allclose(record.temperature, year, atol=1e-4)
    assert record.position == (LAT[0], LON[0])
