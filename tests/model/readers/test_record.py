import gzip
import re
from datetime import datetime

import numpy as np
import pytest
from numpy.testing import assert_allclose

from copepod_atlas.model.analysis.place import assess
from copepod_atlas.model.errors import InputError
from copepod_atlas.model.readers.questions import Ambiguity
from copepod_atlas.model.readers.record import RecordOptions, read_record
from copepod_atlas.model.service.storage import packing
from copepod_atlas.model.species import load_species
from tests.model.readers.logs import (
    LAYOUTS,
    MEANS,
    NAMES,
    PRODUCERS,
    READINGS,
    across,
    log,
    monthly,
    workbook,
)


def read(text, **options):
    content = text.encode() if isinstance(text, str) else text
    return read_record(content, "pier.csv", RecordOptions(**options))


def question(text, **options):
    with pytest.raises(Ambiguity) as raised:
        read(text, **options)
    return raised.value


def without(*months):
    return log("date,temp", "{d:%F},{t}", readings=[r for r in READINGS if r[0].month not in months])


@pytest.mark.parametrize("kind", [*PRODUCERS, *LAYOUTS])
def test_every_kind_of_file_gives_the_same_year(kind):
    assert_allclose(read((PRODUCERS | LAYOUTS)[kind]).temperature, MEANS, atol=0.003)


@pytest.mark.parametrize(
    ("name", "months", "lambda_p"),
    [
        ("bc_lighthouse_Race_Rocks_daily_1921-2023.csv", {1: 7.53, 8: 11.13}, -0.0618),
        ("ndbc_tplm2h2020.txt", {1: 5.48, 7: 27.83}, -0.0775),
        ("gkd_bayern_isar_2025_semicolon_comma.csv", {1: 4.43, 7: 18.05}, -0.0436),
        ("hobo_fahrenheit_nubble_maine_2017-2018.csv", {1: 2.89, 9: 16.59}, -0.1005),
        ("cbibs_gooses_reef_2023_temp_sal.csv", {1: 5.75, 7: 27.38, 12: np.nan}, np.nan),
        ("erddap_satellite_sst.csv", dict.fromkeys([9, 10, 11, 12], np.nan), np.nan),
    ],
)
def test_real_files(shared, name, months, lambda_p):
    record = read((shared / "inputs" / "series" / name).read_bytes())
    assert_allclose(record.temperature[np.array(list(months)) - 1], list(months.values()), atol=0.005)
    assert_allclose(assess(load_species("p-marinus-2017"), record.year()).lambda_p, lambda_p, atol=5e-5)


def test_air_never_stands_in_for_water(shared):
    with pytest.raises(InputError, match=r"WTMP.*999.*no substitute") as raised:
        read((shared / "inputs" / "series" / "ndbc_burl1h2010_no_wtmp.txt").read_bytes())
    assert not isinstance(raised.value, Ambiguity)


def test_air_is_used_only_when_picked_and_then_with_a_warning():
    text = log("date,air_temp", "{d:%F},{t}")
    with pytest.raises(InputError, match="no water temperature"):
        read(text)
    assert "not seem to be a temperature of water" in read(text, temperature="air_temp").notes[-1]
    assert question(log("Air temperature at the pier\ndate,temp", "{d:%F},{t}")).field == "temperature"


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac-roman", "cp850"]
)
def test_the_unit_survives_any_encoding(encoding):
    record = read(log("date,Temp (°F)", "{d:%F},{f:.2f}").replace("\n", "\r\n").encode(encoding))
    assert record.facts["Temperature"] == "“Temp (°F)”, in °F"


def test_shift_jis_and_gzip():
    assert_allclose(read(gzip.compress(PRODUCERS["japanese"].encode("cp932"))).temperature, MEANS)


def test_days_weigh_the_same_however_often_they_were_read():
    record = read("time,temp\n" + "2021-01-01 10:00,4\n" * 9 + "2021-01-02 10:00,8\n2022-01-02 10:00,12\n")
    assert record.temperature[0] == 8
    assert record.measured.by_year[:, 0].tolist() == [6, 12]
    assert (record.days[0], record.period) == (3, (2021, 2022))


@pytest.mark.parametrize("row", ["{d:%d/%m/%Y},{t}", "{d:%d.%m.%Y},{t}"])
def test_day_and_month_order_is_asked_when_the_file_cannot_settle_it(row):
    text = monthly("date,temp", row)
    asked = question(text)
    assert (asked.field, list(asked.choices)) == ("date_order", ["dmy", "mdy"])
    assert "1 February 2021" in asked.choices["dmy"] and "2 January 2021" in asked.choices["mdy"]
    assert_allclose(read(text, date_order="dmy").temperature, MEANS)
    assert read(text, date_order="mdy").days[0] == 12


def test_a_heading_can_settle_the_order():
    assert_allclose(read(monthly("date (dd/mm/yyyy),temp", "{d:%d/%m/%Y},{t}")).temperature, MEANS)


def test_an_order_that_the_dates_contradict_is_questioned():
    late = [reading for reading in READINGS if reading[0].day > 1]
    assert (
        question(log("date,temp", "{d:%d/%m/%Y},{t}", readings=late), date_order="mdy").field == "date_order"
    )


def test_dates_in_two_orders_are_refused():
    text = log("date,temp", "{d:%d/%m/%Y},{t}", readings=READINGS[:24])
    with pytest.raises(InputError, match=r"two orders.*17/01/2021.*07/17/2021"):
        read(text + log("", "{d:%m/%d/%Y},{t}", readings=READINGS[24:]))


def test_dates_half_converted_by_a_spreadsheet_are_refused():
    rows = [[datetime(2021, d.day, d.month) if d.day <= 12 else f"{d:%d/%m/%Y}", t] for d, t in READINGS]
    with pytest.raises(InputError, match="swapped day and month"):
        read(workbook(Data=[["date", "temp"], *rows]))


def test_the_unit_is_asked_when_the_values_fit_two():
    text = "date,temp\n2021-01-01,29.5\n2021-02-01,31\n"
    assert list(question(text).choices) == ["C", "F"]
    assert read(text, unit="C").temperature[1] == 31
    assert read(text, unit="F").temperature[1] == pytest.approx(-5 / 9)


def test_a_stated_unit_that_the_values_belie_is_questioned():
    asked = question(log("date,temp (°C)", "{d:%F},{f}"))
    assert (asked.field, list(asked.choices)) == ("unit", ["F"])
    mixed = without(7, 8, 9, 10) + log("", "{d:%F},{f}", readings=READINGS[24:40])
    assert "some in °F" in str(question(mixed))


def test_equally_plausible_columns_are_asked_about():
    text = log("date,temp A,temp B", "{d:%F},{air},{t}")
    assert list(question(text).choices) == ["temp A", "temp B"]
    assert_allclose(read(text, temperature="temp B").temperature, MEANS)
    assert "no column named “C”" in str(question(text, temperature="C"))


def test_stations_are_asked_about():
    text = log("site,date,temp", "Pier,{d:%F},{t}\nReef,{d:%F},{cold}")
    assert list(question(text).choices) == ["all", "Pier", "Reef"]
    assert_allclose(read(text, station="Pier").temperature, MEANS)
    assert_allclose(read(text, station="all").temperature, np.array(MEANS) - 1.5)


def test_the_shallowest_depth_is_named_and_can_be_changed():
    assert read(PRODUCERS["pangaea"]).facts["Depth"] == "0.5 m, of 2 depths"
    deep = read(PRODUCERS["pangaea"], depth="10")
    assert_allclose(deep.temperature, np.array(MEANS) - 3)
    assert_allclose(deep.salinity, 33)


def test_salinity_is_read_unless_declined():
    text = log("date,sal_flag,temp,salinity", "{d:%F},1,{t},30\n{d:%F},1,{t},999.9")
    assert_allclose(read(text).year().salinity, 30)
    assert read(text, salinity="none").salinity is None


def test_a_slipped_point_in_salinity_is_dropped_and_a_flood_is_not():
    text = log("date,temp,salinity", "{d:%F},{t},31.0")
    for day, psu in (("03-09", "3.1"), ("09-17", "12.0")):
        text = re.sub(rf"({day},.*,)31.0", rf"\g<1>{psu}", text)
    assert_allclose(read(text).salinity[[2, 8]], [31, 26.25])
    assert_allclose(read(text, keep="spikes").salinity[2], 24.025)


def test_salinity_on_rows_of_its_own():
    text = log("date,parameter,value", "{d:%F},temperature,{t}\n{d:%F},salinity,30", "1999-01-01,salinity,5")
    assert_allclose(read(text).salinity, 30)
    assert read(text).period == (2021, 2021)


def test_sheets_of_notes_are_passed_over_and_rival_sheets_asked_about():
    rows = [[d, t] for d, t in READINGS]
    notes = [["About", "A pier"], ["Depth", 2]]
    assert_allclose(read(workbook(Notes=notes, Data=[["Date", "Temp"], *rows])).temperature, MEANS)
    halves = workbook(Notes=notes, A=[["Date", "Temp"], *rows[:20]], B=[["Date", "Temp"], *rows[20:]])
    assert list(question(halves).choices) == ["A", "B", "all"]
    assert read(halves, sheet="B").year().missing_months[-1] == "May"
    assert_allclose(read(halves, sheet="all").temperature, MEANS)


def test_two_tables_under_the_same_months_are_not_averaged():
    head = f"Year,{','.join(NAMES)}\n"
    with pytest.raises(InputError, match="2021 is on line 2 and again on line 5"):
        read(f"{head}2021,{across(',')}\n\n{head}2021,{across(',', 15)}\n")


def test_a_gap_is_named_and_filled_only_on_request():
    assert read(without(1)).year().missing_months == ["January"]
    assert "January can be filled" in read(without(1)).notes[0]
    record = read(without(12, 1), fill_gaps=True)
    assert_allclose(record.temperature[[11, 0]], [10 - 5.5 / 3, 10 - 11 / 3])
    assert "filled" in record.year().notes[0]


def test_three_months_are_never_filled():
    record = read(without(1, 5, 9), fill_gaps=True)
    assert record.year().missing_months == ["January", "May", "September"]
    assert not record.can_fill


def test_every_row_is_accounted_for():
    record = read(
        log(
            "date,temp",
            "{d:%F},{t}",
            "2021-02-30,5\n2021-03-01,\n2021-03-01,-999\n2021-03-01,ice\n2021-03-01,70",
        )
    )
    assert record.facts["Used"] == "48 readings"
    assert record.dropped == {
        "no readable date": 1,
        "text in place of a temperature": 1,
        "no temperature": 1,
        "a missing-value code such as -999": 1,
        "a temperature outside −3 to 42 °C": 1,
    }
    assert "“2021-02-30” on line 50" in record.notes[1]


def test_the_position_is_taken_from_the_file():
    assert read(PRODUCERS["cefas"]).year().position == (52.3, 1.68)


def test_a_record_survives_the_cache():
    record = read(PRODUCERS["pangaea"])
    again = packing.unpack(packing.pack(record))
    assert again.summary() == record.summary()
    assert_allclose(again.salinity, record.salinity)


def test_an_unknown_option_value_is_refused():
    with pytest.raises(InputError, match="C, F, K"):
        RecordOptions(unit="R")
