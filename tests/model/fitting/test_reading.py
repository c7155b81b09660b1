"""Tables as laboratories write them give the rates that they were made from, or a question that can be answered."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from copepod_atlas.model.errors import InputError
from copepod_atlas.model.fitting.columns import Answers
from copepod_atlas.model.fitting.tables import LabFile, read_lab_files
from copepod_atlas.model.species import curve_values, vital_rates
from tests.model.fitting.lab import fit, table

CASES = Path(__file__).parents[2] / "cases" / "lab"
WATERS = (8, 12, 16, 20, 24, 28)
EGGS = dict(zip(WATERS, (3, 10, 20, 29, 28, 19), strict=True))
DEATHS = dict(zip(WATERS, (0.11, 0.07, 0.05, 0.06, 0.11, 0.19), strict=True))
HATCHED = dict(zip(WATERS, (0.4, 0.7, 0.9, 0.9, 0.8, 0.5), strict=True))
ALIVE = dict(zip(WATERS, (1, 1, 0.95, 0.6, 0.1, 0), strict=True))


def case(name):
    return LabFile(name, (CASES / name).read_bytes())


@pytest.mark.parametrize("name", ["eggs_24h.csv", "eggs_days_females.csv", "eggs_collection_temp.csv"])
def test_egg_cases(name):
    found = fit(case(name)).species.fecundity.coefficients
    assert (found["peak"], found["optimum"]) == pytest.approx((30, 22), rel=0.01)


def test_other_cases():
    assert curve_values(fit(case("mortality_rates.csv")).species, 16)["mortality"] == pytest.approx(
        0.05, abs=0.002
    )
    assert fit(case("lab-eggs-3days.csv")).species.fecundity.coefficients["peak"] == pytest.approx(
        4.4, abs=0.06
    )
    assert fit(case("lab-mating-microlitres.csv")).species.mating.search_rate == pytest.approx(0.34, rel=0.2)
    with pytest.raises(InputError, match="no daily rate"):
        fit(case("lab-eggs-clutch.csv"))


def made(headings, row):
    """Three replicates at each temperature. `row` takes the temperature and the replicate."""
    return table(headings, [row(t, replicate) for t in WATERS for replicate in (1, 2, 3)])


def scaled(heading, truth, factor):
    return made(f"Temperature,{heading}", lambda t, r: (t, truth[t] * factor))


def rates(file, kind, **answers):
    """What the reader makes of a table, as means by temperature; or its question."""
    lab = read_lab_files([file], answers=Answers(**answers))
    if lab.problems:
        return lab.problems[0]
    read = lab.tables[kind].measurements
    if kind == "mortality":
        values = read["mortality"] if "mortality" in read else -np.log(read.share("alive")) / read["day"]
    else:
        values = read["eggs"] if kind == "eggs" else read.share("alive" if kind == "heat" else "hatched")
    assert kind != "heat" or (read["day"] == 1).all()
    return {t: values[np.isclose(read["temperature"], t, atol=0.3)].mean() for t in WATERS}


EGG_HEADINGS = {
    "EPR (eggs f-1 d-1)": 1,
    "eggs.female.1.day.1": 1,
    "Eggs female⁻¹ day⁻¹": 1,
    "eggs/fem/48h": 2,
    "Eggs_72h": 3,
    "Eggs per fortnight": 14,
    "Eier pro Weibchen in drei Tagen": 3,
    "Eggs laid in 48 hours": 2,
    "eggs per female per week": 7,
    "Eggs (eggs/female/h)": 1 / 24,
    "Daily eggs (eggs/day)": 1,
    "Eggs per 5 females per day": 5,
    "Eggs (10 females; 2 d)": 20,
    "Eggs in two days": 2,
    "Eier pro Weibchen und Tag": 1,
    "Huevos/hembra/día": 1,
    "Oeufs par femelle par jour": 1,
    "Eggs per day (48 h incubation)": 1,
    "EggsPerFemalePerDay": 1,
    "Mean fecundity": 1,
    "Egg production [eggs ind-1 12h-1]": 0.5,
    "No. of eggs (1.5 days)": 1.5,
    "Eggs day 3": 1,
    "Eggs (day 1-3)": 3,
    "Eggs 24-72 h": 2,
    "Uova per femmina al giorno": 1,
}
MORTALITY_HEADINGS = {
    "Mortality rate (d-1)": 1, "mortality_per_day": 1, "Death rate (1/h)": 1 / 24, "mu": 1, "Z (/day)": 1,
    "Mortality (per week)": 7, "Mortality rate (% d⁻¹)": 100, "Sterberate pro Tag": 1, "Daily mortality": 1,
}  # fmt: skip
RIGHT = {
    **{heading: ("eggs", scaled(heading, EGGS, factor)) for heading, factor in EGG_HEADINGS.items()},
    **{heading: ("mortality", scaled(heading, DEATHS, factor)) for heading, factor in MORTALITY_HEADINGS.items()},
} | {
    headings: (kind, made(headings, row))
    for kind, headings, row in [
        ("eggs", "temp,n_females,incubation_h,total_eggs", lambda t, r: (t, r + 2, 48, EGGS[t] * 2 * (r + 2))),
        ("eggs", "T (°C),No. females,Duration (days),Eggs counted", lambda t, r: (t, 4, r, EGGS[t] * 4 * r)),
        ("eggs", "Temperatur,Weibchen,Tage,Eier", lambda t, r: (t, 5, 3, EGGS[t] * 15)),
        ("eggs", "Temp,Females,Eggs per day", lambda t, r: (t, 6, EGGS[t] * 6)),
        ("eggs", "Temp,Hours,Eggs per female", lambda t, r: (t, 36, EGGS[t] * 1.5)),
        ("eggs", "Temp,Females,Days,EPR", lambda t, r: (t, 6, 2, EGGS[t])),
        ("eggs", "Temp,Females,Days,Eggs,Eggs/female/day", lambda t, r: (t, 6, 2, 12 * EGGS[t], EGGS[t])),
        ("eggs", "Temp,Females per dish,Eggs per dish per day", lambda t, r: (t, 3, EGGS[t] * 3)),
        ("eggs", "Temp,Female,Eggs", lambda t, r: (t, r, EGGS[t])),
        ("eggs", "Temp,Day,Eggs", lambda t, r: (t, r, EGGS[t])),
        ("eggs", "Temp,Mean eggs,SD,n", lambda t, r: (t, EGGS[t], 2, 12)),
        ("eggs", "Temp,Clutch size,Interclutch interval (d)", lambda t, r: (t, EGGS[t] * r, r)),
        ("eggs", "Temp,Eggs day 1,Eggs day 2", lambda t, r: (t, EGGS[t] - 1, EGGS[t] + 1)),
        ("eggs", "Temp,Egg diameter (µm),Egg production", lambda t, r: (t, 80 - t, EGGS[t])),
        ("eggs", "Field temperature,Incubation temperature,EPR", lambda t, r: (10 + r, t, EGGS[t])),
        ("eggs", "acclimation_temp,temp,eggs", lambda t, r: (5 * r, t, EGGS[t])),
        ("eggs", "SST,Treatment (°C),EPR", lambda t, r: (5 * r, t, EGGS[t])),
        ("eggs", "Nominal temp,Measured temp,EPR", lambda t, r: (t + 1, t, EGGS[t])),
        ("eggs", "Temp (°F),Salinity,Food (µg C/L),Eggs", lambda t, r: (32 + 1.8 * t, 30, 500, EGGS[t])),
        ("eggs", "Treatment,Rep,Eggs", lambda t, r: (f"{t}°C", r, EGGS[t])),
        ("eggs", "Temp,Eggs,Unit", lambda t, r: (t, EGGS[t] * 2, "per female per 48 h")),
        ("eggs", "T,Start,End,Eggs", lambda t, r: (t, "2021-05-03", f"2021-05-0{3 + r} 12:00", EGGS[t] * (r + 0.5))),
        ("eggs", "Temp,Incubation,Eggs", lambda t, r: (t, ("12 h", "2 d", "2 d")[r - 1], EGGS[t] * (0.5, 2, 2)[r - 1])),
        ("eggs", "Temp,Period,Eggs", lambda t, r: (t, "48 h", 2 * EGGS[t])),
        ("mortality", "Temp,Mortality rate per day", lambda t, r: (t, f"{100 * DEATHS[t]:.0f}%")),
        ("eggs", "Temp,Day,Cumulative eggs", lambda t, r: (t, r, EGGS[t] * r)),
        ("eggs", "Temp,Fraction counted,Eggs", lambda t, r: (t, 0.25, EGGS[t] / 4)),
        ("eggs", "Temp,Eggs per day (mean ± SE)", lambda t, r: (t, f"{EGGS[t]} ± 0.{r}")),
        ("eggs", "T (K),F (eggs ind-1 d-1)", lambda t, r: (t + 273.15, EGGS[t])),
        ("hatching", "Temp,Eggs incubated,Nauplii after 48 h", lambda t, r: (t, 50, round(50 * HATCHED[t]))),
        ("heat", "Temp,N0,Nt", lambda t, r: (t, 20, round(20 * ALIVE[t]))),
        ("mortality", "Temp,Survival after 10 days", lambda t, r: (t, np.exp(-10 * DEATHS[t]))),
        ("mortality", "Temp,Days,Survival (%)", lambda t, r: (t, 7, 100 * np.exp(-7 * DEATHS[t]))),
        ("mortality", "Temp,Mortality (% per day)", lambda t, r: (t, -100 * np.expm1(-DEATHS[t]))),
        ("mortality", "Temp,Daily survival", lambda t, r: (t, np.exp(-DEATHS[t]))),
        ("hatching", "Temp,Hatching success (%)", lambda t, r: (t, 100 * HATCHED[t])),
        ("hatching", "Temp,Hatching success", lambda t, r: (t, 100 * HATCHED[t])),
        ("hatching", "Temp,Eggs incubated,Hatched", lambda t, r: (t, 10 * r, round(10 * r * HATCHED[t]))),
        ("hatching", "Temp,Eggs,Hatched", lambda t, r: (t, 50, round(50 * HATCHED[t]))),
        ("hatching", "Temp,Hatched,Not hatched", lambda t, r: (t, round(30 * HATCHED[t]), round(30 - 30 * HATCHED[t]))),
        ("hatching", "Temp,EPR,Egg viability", lambda t, r: (t, EGGS[t], HATCHED[t])),
        ("heat", "Test temp,Dead,N", lambda t, r: (t, round(20 - 20 * ALIVE[t]), 20)),
        ("heat", "Temp,Live,Dead", lambda t, r: (t, round(20 * ALIVE[t]), round(20 - 20 * ALIVE[t]))),
        ("heat", "Temp,24h mortality (%)", lambda t, r: (t, 100 - 100 * ALIVE[t])),
        ("heat", "Temp,Exposure (h),Survivors,Females", lambda t, r: (t, 24, round(20 * ALIVE[t]), 20)),
        ("heat", "Temp,n_start,n_alive_24h", lambda t, r: (t, 20, round(20 * ALIVE[t]))),
        ("heat", "Temp,Survivors (24 h)", lambda t, r: (t, f"{round(20 * ALIVE[t])}/20")),
        ("heat", "Temp,Dead/alive", lambda t, r: (t, f"{20 - round(20 * ALIVE[t])}/{round(20 * ALIVE[t])}")),
        ("mortality", "Temp,Deaths per 1000 per day", lambda t, r: (t, -1000 * np.expm1(-DEATHS[t]))),
        ("mortality", "Temp,Mortality per 100 animal-days", lambda t, r: (t, 100 * DEATHS[t])),
        ("eggs", "Temp,Females,Eggs/♀/d", lambda t, r: (t, 5, EGGS[t])),
        ("eggs", "Temp,Group,Eggs per day", lambda t, r: (t, "5 females", 5 * EGGS[t])),
        ("eggs", "Temp,Eggs,nauplii_per_day", lambda t, r: (t, EGGS[t] + (r - 2) / 2, t / 7)),
        ("eggs", "SST,T_exp,EPR", lambda t, r: (t / 2 + 8, t, EGGS[t])),
        ("heat", "Temp,Proportion surviving", lambda t, r: (t, ALIVE[t])),
    ]
}  # fmt: skip
RIGHT["a row an animal"] = "heat", table(
    "Temp,Status", [(t, "alive" if n < 20 * ALIVE[t] else "dead") for t in WATERS for n in range(20)]
)  # fmt: skip
TRUTH = {"eggs": EGGS, "mortality": DEATHS, "hatching": HATCHED, "heat": ALIVE}


@pytest.mark.parametrize("name", RIGHT)
def test_read_with_no_question(name):
    kind, file = RIGHT[name]
    assert rates(file, kind) == pytest.approx(TRUTH[kind], abs=1e-9)


ASKED = [
    ("eggs", "Water temp,Culture temp,EPR", lambda t, r: (t / 2 + r, t, EGGS[t]), "Culture temp=temperature"),
    ("eggs", "Temp,Temp 2,Eggs", lambda t, r: (t + 3, t, EGGS[t]), "Temp 2=temperature"),
    ("eggs", "Temp,Brood size", lambda t, r: (t, 3 * EGGS[t]), "Brood size=per female per 3 days"),
    ("eggs", "Temp,Lifetime eggs", lambda t, r: (t, 7 * EGGS[t]), "Lifetime eggs=per female per week"),
    ("eggs", "Temp,Eggs per litre", lambda t, r: (t, EGGS[t]), "Eggs per litre=per female per day"),
    ("eggs", "Temp,Eggs per night", lambda t, r: (t, EGGS[t] / 2), "Eggs per night=per female per 12 h"),
    ("eggs", "Temp,Samice,Eggs", lambda t, r: (t, 5, 5 * EGGS[t]), "Samice=females"),
    ("eggs", "Temp,n,Eggs", lambda t, r: (t, 5, 5 * EGGS[t]), "n=females"),
    ("eggs", "Temp,Day,Eggs", lambda t, r: (t, 2, 2 * EGGS[t]), "Day=period"),
    (
        "eggs",
        "Temp,Diet,EPR",
        lambda t, r: (t, "low" if r == 1 else "high", EGGS[t] / (3 if r == 1 else 1)),
        "Diet=high",
    ),
    (
        "eggs",
        "Temp,pCO2,EPR",
        lambda t, r: (t, 900 if r == 1 else 400, EGGS[t] / (2 if r == 1 else 1)),
        "pCO2=400",
    ),
    (
        "eggs",
        "Temp,Notes,EPR",
        lambda t, r: (t, "female died" if r == 1 else "", 0 if r == 1 else EGGS[t]),
        "Notes=blank",
    ),
    (
        "eggs",
        "Temp,Taxon,EPR",
        lambda t, r: (t, "A. tonsa" if r > 1 else "A. clausi", EGGS[t]),
        "Taxon=A. tonsa",
    ),
    ("eggs", "Temp,Eggs,Nauplii", lambda t, r: (t, EGGS[t] - r, r), "Nauplii=early nauplii"),
    ("eggs", "Temp,Days,Hatched,Total", lambda t, r: (t, 2, EGGS[t], 2 * EGGS[t]), "Total=eggs"),
    (
        "eggs",
        "# 5 females for 48 h\nTemp,Eggs",
        lambda t, r: (t, 10 * EGGS[t]),
        "Eggs=per 5 females per 48 h",
    ),
    (
        "eggs",
        "Temp,Eggs in 3 nights",
        lambda t, r: (t, 3 * EGGS[t]),
        "Eggs in 3 nights=per female per 3 days",
    ),
    ("eggs", "Field temp,Bath,EPR", lambda t, r: (t / 2 + 8, t, EGGS[t]), "Bath=temperature"),
    ("eggs", "Temp,Eggs,Incubation", lambda t, r: (t, 2 * EGGS[t], 48), "Incubation=hours"),
    ("eggs", "Temp,Eggs,Duration", lambda t, r: (t, 2 * EGGS[t], "48:00"), "Eggs=per female per 2 days"),
    ("eggs", "Temp,Eggs,Stand (h)", lambda t, r: (t, EGGS[t] * (1 + r / 48), 24 + r / 2), "Stand (h)=period"),
    ("eggs", "Temp,Eggs,Adults,Days", lambda t, r: (t, 10 * EGGS[t], 5, 2), "Adults=females"),
    ("eggs", "Temp,Eggs carried", lambda t, r: (t, 3 * EGGS[t]), "Eggs carried=per female per 3 days"),
    (
        "mortality",
        "# Per hour\nTemp,Mortality rate",
        lambda t, r: (t, DEATHS[t] / 24),
        "Mortality rate=per hour",
    ),
    (
        "mortality",
        "Temp,Mortality rate,Days",
        lambda t, r: (t, -np.expm1(-5 * DEATHS[t]), 5),
        "Mortality rate=dead",
    ),
    ("eggs", "Lampo,EPR", lambda t, r: (t, EGGS[t]), "Lampo=temperature"),
    ("mortality", "Temp,Survival", lambda t, r: (t, np.exp(-7 * DEATHS[t])), "Survival=after 7 days"),
    (
        "mortality",
        "Temp,Mortality rate (per stage)",
        lambda t, r: (t, DEATHS[t]),
        "Mortality rate (per stage)=per day",
    ),
    (
        "mortality",
        "Temp,Sex,Mortality (/d)",
        lambda t, r: (t, "MFF"[r - 1], DEATHS[t] * (2 if r == 1 else 1)),
        "Sex=F",
    ),
]


@pytest.mark.parametrize(("kind", "headings", "row", "answer"), ASKED, ids=[each[1] for each in ASKED])
def test_a_question_has_the_right_answer_among_its_choices(kind, headings, row, answer):
    file = made(headings, row)
    problem = rates(file, kind)
    assert answer in problem.choices
    heading, _, value = answer.rpartition("=")
    assert rates(file, kind, **{problem.option: {heading: value}}) == pytest.approx(TRUTH[kind])


@pytest.mark.parametrize(("heading", "name"), [("EPR at {} °C", "lab.csv"), ("{}°C", "eggs per day.csv")])
def test_a_column_for_each_temperature(heading, name):
    headings = ",".join(["Female", *map(heading.format, WATERS)])
    file = table(headings, [(female, *EGGS.values()) for female in (1, 2, 3)], name)
    assert rates(file, "eggs") == pytest.approx(EGGS)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Bottle size (ml)", (50, 250)), ("volume_uL", (5e4, 25e4)), ("Jar", ("50 mL", "0.25 L"))],
)
def test_a_volume_is_known_by_its_unit(heading, cells):
    file = table(
        f"{heading},Hours,Mated", [(cell, hours, f"{hours}/30") for cell in cells for hours in (2, 8, 24)]
    )
    read = read_lab_files([file]).tables["mating"].measurements
    assert np.unique(read["volume"]) == pytest.approx([0.05, 0.25])
    assert read.share("mated").max() == 0.8


def test_an_unknown_column_may_be_the_volume():
    file = table("Inhoud,Hours,Mated", [(0.5, hours, f"{hours}/30") for hours in (2, 8, 24)])
    assert "Inhoud=volume" in read_lab_files([file]).problems[0].choices
    assert not read_lab_files([file], answers=Answers(column={"Inhoud": "ignore"})).problems


def test_a_collection_however_typed():
    file = made("Temp,Batch,EPR", lambda t, r: (t, ("April", "april.", "May")[r - 1], EGGS[t]))
    assert read_lab_files([file]).tables["eggs"].measurements.collection.max() == 1


def test_mortality_is_one_over_the_mean_lifespan():
    file = made("Temp,Adult longevity (days)", lambda t, r: (t, r / 2 * np.exp(4 - t / 10)))
    assert curve_values(fit(file).species, 20)["mortality"] == pytest.approx(np.exp(-2), rel=1e-3)


def days_to_adult(t):
    return 5500 * (t + 1) ** -2.05


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Egg-to-adult development time (hrs)", lambda days: [24 * days]),
        ("Development rate (1/day)", lambda days: [1 / days]),
        (
            "Embryonic duration (d),Naupliar duration (d),Copepodite duration (d)",
            lambda days: [0.1 * days, 0.4 * days, 0.5 * days],
        ),
    ],
)
def test_development(headings, cells):
    file = made(f"Temp,{headings}", lambda t, r: (t, *cells(days_to_adult(t) * 1.01 ** (r - 2))))
    assert vital_rates(fit(file).species, 20).durations.sum() == pytest.approx(days_to_adult(20), rel=1e-3)


def test_a_part_of_development_is_not_taken_for_the_whole():
    with pytest.raises(InputError, match="only a part"):
        fit(made("Temp,Naupliar development time (d)", lambda t, r: (t, 0.4 * days_to_adult(t))))
    shares = {"Egg": 0.1, "Nauplii": 0.4, "Copepodites": 0.5}
    rows = [(t, stage, share * days_to_adult(t)) for t in WATERS for stage, share in shares.items()]
    file = table("Temp,Stage,Development time", rows)
    with pytest.raises(InputError, match="from laying"):
        fit(file)
    species = fit(file, column={"Development time": "duration"}).species
    assert vital_rates(species, 20).durations.sum() == pytest.approx(days_to_adult(20), rel=1e-3)


UNRELATED = [
    "pH",
    "Observer",
    "Notes",
    "Prosome length (mm)",
    "Shelf",
    "O2 (mg/L)",
    "x",
    "Row",
    "Site",
    "Year",
    "Lot",
]


@settings(max_examples=120, deadline=None, derandomize=True)
@given(
    st.sampled_from(list(RIGHT)), st.sampled_from(UNRELATED), st.integers(0, 10**6), st.sampled_from("fiwc")
)
def test_another_column_or_order_changes_nothing_silently(name, heading, seed, filling):
    (kind, file), rng = RIGHT[name], np.random.default_rng(seed)
    cells = np.array([line.split(",") for line in file.content.decode().splitlines()])
    count = len(cells) - 1
    fillings = {
        "f": rng.normal(8, 1, count).round(2),
        "i": rng.integers(1, 5, count),
        "w": rng.choice(["north", "Kim", "B"], count),
        "c": np.full(count, 7),
    }
    cells = np.column_stack([cells, [heading, *fillings[filling]]])[:, rng.permutation(cells.shape[1] + 1)]
    found = rates(table(",".join(cells[0]), rng.permutation(cells[1:])), kind)
    assert found == pytest.approx(TRUTH[kind], abs=1e-9) if isinstance(found, dict) else found.choices


def test_a_bad_table_is_set_aside_and_the_others_are_fitted():
    files = [case("lab-eggs-clutch.csv"), LabFile("photo.png", b"\x89PNG"), case("mortality_rates.csv")]
    files.append(table("temperature,hatched (%)", [(10, 0), (20, 0)]))
    fitted = fit(*files)
    assert fitted.sources == {"mortality": "mortality"}
    assert [warning.split("”")[0] for warning in fitted.warnings] == [
        f"Set aside “{name}" for name in ("lab-eggs-clutch.csv", "photo.png", "lab.csv")
    ]


def test_two_tables_of_one_experiment_can_be_chosen_from_or_pooled():
    one, other = scaled("EPR", EGGS, 1), scaled("EPR", EGGS, 4)._replace(name="other.csv")

    def peak(*files, **options):
        return fit(*files, **options).species.fecundity.coefficients["peak"]

    assert peak(one, other, keep={"eggs table": "other.csv"}) == pytest.approx(4 * peak(one), rel=1e-4)
    assert peak(one, other, keep={"eggs table": "all"}) == pytest.approx(2 * peak(one), rel=1e-4)
    assert peak(one, one._replace(name="copy.csv")) == peak(one)


def test_a_share_with_neither_total_nor_sign_is_asked_about():
    file = scaled("Hatched", HATCHED, 100)
    with pytest.raises(InputError, match="say that it is in %"):
        fit(file)
    assert rates(file, "hatching", column_unit={"Hatched": "%"}) == pytest.approx(HATCHED)


def test_an_answer_about_no_column_is_refused():
    with pytest.raises(InputError, match="No table has a column “Tmep”"):
        fit(case("eggs_24h.csv"), column={"Tmep": "temperature"})
