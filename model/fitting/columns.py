"""The roles of a laboratory table's columns: the shared ones, those that only experiments have, and the user's."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..errors import InputError, quoted
from ..readers.cells import Kind
from ..readers.questions import Ambiguity
from ..readers.roles import Is, Role, Roles, assign_roles
from ..readers.table import Column, Table
from ..readers.vocabulary import Meaning, meaning
from ..readers.vocabulary.units import parse_unit
from ..readers.words import key
from ..text.phrases import listed
from .periods import period_in, plain
from .stages import is_known_stage, stage_key

IGNORE, ALL = "ignore", "all"


@dataclass(frozen=True)
class Quantity:
    """Values must lie from `low` to `high`, in `unit`."""

    label: str
    unit: str = ""
    low: float = 0.0
    high: float = 1e9
    is_share: bool = False
    is_text: bool = False


QUANTITIES = {
    "temperature": Quantity("temperature", "°C", -2, 45),
    "salinity": Quantity("salinity", "psu", 0, 70),
    "eggs": Quantity("eggs", "per day", high=1e4),
    "females": Quantity("number of females", low=1e-3),
    "early nauplii": Quantity("nauplii to add to the eggs"),
    "subsample": Quantity("share of the eggs counted", low=1e-4, high=1, is_share=True),
    "period": Quantity("length of the incubation", "days", 1e-4, 3_650),
    "hatched": Quantity("hatched", is_share=True),
    "unhatched": Quantity("unhatched", is_share=True),
    "day": Quantity("day", "days", 0, 3_650),
    "stage": Quantity("stage", is_text=True),
    "development": Quantity("development time", "days", 0, 3_650),
    "duration": Quantity("stage duration", "days", 0, 3_650),
    "not past": Quantity("share not yet past", is_share=True),
    "count": Quantity("count"),
    "alive": Quantity("alive", is_share=True),
    "dead": Quantity("dead", is_share=True),
    "mortality": Quantity("mortality rate", "per day", high=50),
    "lifespan": Quantity("adult lifespan", "days", 0, 3_650),
    "adult": Quantity("adults", is_share=True),
    "not adult": Quantity("not yet adult", is_share=True),
    "mated": Quantity("mated", is_share=True),
    "total": Quantity("total", low=1),
    "volume": Quantity("volume", "litres", 1e-6),
    "males": Quantity("males", low=1),
    "replicate": Quantity("replicate", is_text=True),
    "collection": Quantity("collection", is_text=True),
}
ROLES = {name: quantity.label for name, quantity in QUANTITIES.items()} | {IGNORE: "not used"}

_PLAIN = ("tally", "mean", "share", "success", "rate", "wording", "female", "females", "negation")
"""Words that any measure's heading may have."""


def handle(heading: str) -> str:
    """A heading as options and links name it: its letters and digits."""
    return key(heading.replace("%", "pct")) or heading


def role_question(column: Column, message: str, labels: dict[str, str]) -> Ambiguity:
    """`labels` says each of the roles that the column may have."""
    return Ambiguity(message, "column", {f"{column.heading}={role}": text for role, text in labels.items()})


@dataclass(frozen=True)
class Answers:
    """What the user has said, by heading: a column's role, its unit, and the one of its values to keep."""

    column: Mapping[str, str] = field(default_factory=dict)
    column_unit: Mapping[str, str] = field(default_factory=dict)
    keep: Mapping[str, str] = field(default_factory=dict)

    def about(self, option: str, heading: str) -> str | None:
        said = getattr(self, option)
        return said.get(heading) or next(
            (said[name] for name in said if handle(name) == handle(heading)), None
        )


@dataclass(frozen=True, eq=False)
class Columns:
    table: Table
    roles: Roles
    answers: Answers
    found: dict[str, list[Column]]
    """The likeliest columns for each of the `QUANTITIES`."""
    stages: list[Column]
    """Where there is a column for each stage, those."""
    filename: str

    def __contains__(self, name: str) -> bool:
        return name in self.found

    def one(self, name: str) -> Column:
        """The column of a quantity, or the question which of several it is."""
        rivals = self.found[name]
        if len(rivals) > 1:
            headings = listed([quoted(column.heading) for column in rivals[:6]])
            raise self.which(name, f"{headings} could each be {quoted(ROLES[name])}. Which is it?", rivals)
        return rivals[0]

    def which(self, name: str, message: str, among: list[Column]) -> Ambiguity:
        choices = {
            f"{each.heading}={name}": f"{quoted(each.heading, 30)} is the {ROLES[name]}" for each in among
        }
        return Ambiguity(message, "column", dict(list(choices.items())[:12]))

    def is_told(self, column: Column) -> bool:
        return self.answers.about("column", column.heading) is not None

    def wording(self, column: Column) -> str:
        """What says a column's unit: the user's answer, or else its heading and any unit under or beside it."""
        if told := self.answers.about("column_unit", column.heading):
            return f"({told})"
        is_in_heading = re.search(rf"(?<![^\W_]){re.escape(column.unit)}(?![^\W_])", column.heading)
        units = [column.unit] if column.unit and not is_in_heading else []
        for other in self.roles.belonging(column, Is.UNIT):
            units += sorted(set(other.texts()) - {""})
            if len(set(other.texts()) - {""}) > 1:
                raise Ambiguity(
                    f"Its rows are in several units, under {quoted(other.heading)}. Which should be kept?",
                    "keep",
                    {f"{other.heading}={unit}": f"Keep {unit}" for unit in units},
                )
        return " ".join([column.heading, *(f"({unit})" for unit in units)])

    def spare(self) -> list[Column]:
        """The columns that have no role in any experiment."""
        taken = [column for alike in self.found.values() for column in alike]
        return [column for column in self.table.columns if column not in taken]

    def numeric(self) -> list[Column]:
        return [column for column in self.spare() if column.share(Kind.NUMBER) > 0.5]


def find_columns(table: Table, answers: Answers, filename: str = "") -> Columns:
    """A column holds one quantity at most. Those that the user named, and then those named plainly, come first."""
    ranks: dict[Column, int] = {}

    def own(column: Column, role: Role) -> Role:
        told = answers.about("column", column.heading)
        if told is not None and told not in ROLES:
            raise InputError(f"There is no role {quoted(told)}. Choose from {', '.join(ROLES)}.")
        name, ranks[column] = (told, -9) if told else _quantity_of(column, role)
        if name is None:
            return role
        kind = Is.UNKNOWN if name == IGNORE else Is.LABEL if QUANTITIES[name].is_text else Is.READING
        return replace(role, kind=kind, what=name)

    roles, found = assign_roles(table, own), {}
    for name in QUANTITIES:
        alike = [column for column in table.columns if roles[column].what == name and ranks[column] < 9]
        if name in ("temperature", "salinity"):
            alike = _treatments(alike, ranks)
        elif name not in ("replicate", "collection"):
            alike = [column for column in alike if ranks[column] == min(map(ranks.__getitem__, alike))]
        if alike:
            found[name] = alike
    stages = _stage_columns(table, found)
    if "total" in found and meaning(found["total"][0].name).has("eggs") and not stages:
        nauplii = [c for c in table.columns if ranks[c] == 9 and meaning(c.name).has("nauplii")]
        found = found | {"hatched": nauplii} if nauplii and "hatched" not in found else found
    return Columns(table, roles, answers, found, stages, filename)


def _treatments(alike: list[Column], ranks: dict[Column, int]) -> list[Column]:
    """Of several temperatures or salinities, the experiment's: one that varies, and is not where the animals
    came from. That of a culture may be either, so it stays a rival of one that is not called the test's."""

    def rank(column: Column) -> tuple[bool, bool, int]:
        return ranks[column] > -9, len(column.labels) < 2, ranks[column]

    best = [column for column in alike if rank(column) == min(map(rank, alike))]
    if best and rank(best[0]) == (True, False, 0):
        best += [c for c in alike if rank(c) == (True, False, 1) and meaning(c.name).has("raised")]
    is_named = any(ranks[c] < 0 or meaning(c.name).has("temperature", "salinity", "t") for c in best)
    return best if is_named else alike  # Degrees alone may be those of a warming.


def _stage_columns(table: Table, found: dict[str, list[Column]]) -> list[Column]:
    """The known stages and all that lie between them. Eggs and their nauplii alone are no cohort."""
    known = [index for index, column in enumerate(table.columns) if is_known_stage(column.name)]
    later = {stage_key(table.columns[index].name) for index in known} - {"egg", "nauplius", "adult"}
    if len(known) < 2 or not later or "stage" in found or "not adult" in found:
        return []
    others = found.keys() - {"eggs", "adult"}
    taken = [column for name in others for column in found[name] if not is_known_stage(column.name)]
    return [column for column in table.columns[known[0] : known[-1] + 1] if column not in taken]


def _quantity_of(column: Column, role: Role) -> tuple[str | None, int]:
    """The quantity, and a rank: 0 if the heading says just that, more if it says other things too, 9 for none."""
    name, worded = meaning(column.name), column.share(Kind.NUMBER) < 0.5
    if worded and is_fate(column):
        return "alive", 0
    if role.kind in (Is.FLAG, Is.UNIT, Is.SPECIES) or role.what == "remark":
        return None, 9
    is_spread = Meaning(tuple(word for word in name.words if word.text != "dev")).has("error")
    if is_spread and not name.has("duration"):
        return IGNORE, 9
    if len(column.name) < 3 and meaning(column.unit).has("eggs"):  # A symbol, as in "F (eggs per day)".
        name = meaning("eggs")
    measure = None if worded and not is_yes_or_no(column) else _measure(column, name)
    is_time = name.is_just("t") and (bool(period_in(column.unit)) or (not role.scale and column.name == "t"))
    if role.what in ("temperature", "salinity") and not measure and not is_time:
        if name.has("not_water") and not name.has("origin"):
            return None, 9
        return role.what, -1 if name.has("tested") else name.has("origin", "extreme") + name.has("elsewhere")
    if measure:
        return measure
    is_symbol = column.name.startswith("T") and name.has("t") and name.is_just("tested", "t")
    if is_symbol and not (worded or column.unit or name.has("duration")):
        return "temperature", 0
    if found := _design(column, name, role, worded):
        return found, 0
    return None, 9


def _measure(column: Column, name: Meaning) -> tuple[str, int] | None:
    """What an experiment counts or times."""
    is_span = name.has("duration") or _is_time(name)
    if name.has("other_measure") and not (
        name.has("clutch") or name.is_just("mortality", "specific", "rate")
    ):
        return None
    if name.has("past") and name.has("negation"):
        return "not past", 0
    if name.has("subsample") and name.has("share") and not name.besides("subsample", "share", "eggs"):
        return "subsample", 0
    if name.has("lifespan") and not name.has("eggs", "egg_rate"):
        return "lifespan", int(name.has("males"))
    if _times_development(name):
        return _ranked("development", name, "development", "running", "elapsed", "duration", "adult", "eggs")
    if name.has("alive", "survival") and not (is_span and not period_in(column.heading, numbered=True)):
        return (
            ("females", 0) if name.has("females") and name.has("start") else ("alive", int(name.has("start")))
        )
    if name.has("mortality", "dead") or (key(column.name) in ("m", "z") and period_in(column.unit)):
        period = period_in(f"{column.heading} ({column.unit})")
        is_rate = period.is_rate if period else name.has("rate") or key(column.name) in ("mu", "μ")
        return "mortality" if is_rate else "dead", 0
    if is_span and not name.has("eggs", "egg_rate"):
        return ("development", 0) if name.has("adult") else None
    if name.has("unhatched") or (name.has("hatched") and name.has("negation")):
        return "unhatched", 0
    if name.has("hatched") or (
        name.is_just("hatched_share") and np.nanmax(column.numbers(), initial=0) <= 100
    ):
        is_share = (
            name.has("share", "success", "rate", "hatched_share") or "%" in column.heading + column.unit
        )
        return None if is_span else ("hatched", int(not is_share))
    if name.has("mated"):
        return _ranked("mated", name, "mated", "total")
    if name.has("eggs", "egg_rate") or (name.has("clutch") and name.has("other_measure")):
        return _eggs(column, name)
    if name.has("immature") or (name.has("adult") and name.has("negation")):
        return _ranked("not adult", name, "immature", "adult")
    if name.is_just("adult", "tally", "share", "wording"):
        return "adult", 0
    if name.has("end") and name.has("tally", "females") and not name.besides("end", "tally", "females"):
        return "alive", 1
    return None


def _times_development(name: Meaning) -> bool:
    """As "development time", "cumulative days" and "egg to adult" do, and not "egg development"."""
    if name.has("temperature", "dead", "mortality", "alive", "survival", "stage", "share", "egg_rate"):
        return False
    if name.has("eggs"):
        return name.has("adult") and any(word.text in ("to", "bis", "a") for word in name.words)
    return name.has("development") or (name.has("running") and not name.has("hatched", "mated", "adult"))


def _eggs(column: Column, name: Meaning) -> tuple[str, int] | None:
    if name.has("development"):
        return None
    if name.has("elapsed", "duration") and not period_in(column.heading, numbered=True):
        return None
    if name.has("start") or (
        name.has("total") and not name.besides("eggs", "total", "tally") and _is_stock(name)
    ):
        return "total", 0
    period = period_in(f"{column.heading} ({column.unit})")
    if name.has("clutch", "running") or meaning(column.unit).has("clutch"):
        return "eggs", 3
    is_rate = name.has("egg_rate", "rate") or bool(period and period.is_rate)
    return "eggs", 2 * has_unknown_words(column) + int(not is_rate) - 1


def _is_stock(name: Meaning) -> bool:
    return any(word.text in ("initial", "incubated", "stocked", "tested") for word in name.words)


def _design(column: Column, name: Meaning, role: Role, worded: bool) -> str | None:
    """How the experiment was laid out."""
    if name.is_just("stage", "development", "clutch", "name", "wording"):
        return "stage"
    if name.is_just("batch", "identifier", "name", "date", "month", "year") or role.what in ("month", "year"):
        return "collection"
    if not worded and _is_volume(column, name):
        return "volume"
    if name.has("female") and not name.besides("female", "tally") and not worded:
        if _is_count(column, name):
            return "females"
    elif not worded and (amount := _amount(column, name)):
        return amount
    if any(name.is_just(each, "identifier", "name", "tally") for each in ("vessel", "female")):
        return "replicate"
    return "replicate" if key(column.name) == "id" else None


def _amount(column: Column, name: Meaning) -> str | None:
    if name.has("other_measure", "identifier") and not name.has("tally", "females", "total"):
        return None
    if name.has("duration") or _is_time(name):
        if name.has("stage") or name.is_just("duration", "mean", "wording", "day", "clock"):
            return "period" if name.has("incubation") else "duration"
        is_calendar = name.has("day_of_year", "start", "end", "batch", "hatched")
        return "period" if name.has("duration") else None if is_calendar else "day"
    for concept in ("females", "males"):
        if name.has(concept) and not _unknown_words(
            name, concept, "total", "vessel", "start", "identifier", "adult"
        ):
            return concept
    if name.has("total", "start") and not _unknown_words(name, "total", "start", "identifier"):
        return "total"
    if key(column.name) == "n":
        return "total"
    return "count" if key(column.name) in ("count", "counts", "abundance") else None


def _is_volume(column: Column, name: Meaning) -> bool:
    """By its name or by its unit, unless it is that of food or of a sample."""
    is_named = name.has("capacity")
    unit = parse_unit(column.unit or (plain(column.name) if len(column.name) > 1 else ""))
    if name.has("other_measure", "subsample") and not name.has("vessel") and key(column.name) != "size":
        return False
    return unit.worth("L") is not None or (
        is_named and not _unknown_words(name, "capacity", "vessel", "water")
    )


def _is_count(column: Column, name: Meaning) -> bool:
    """Whether a column called "female" counts them. "No. female" does, "Female no." and 1, 2, 3… do not."""
    is_constant = len(set(column.labels) - {""}) == 1
    return is_constant or ("tally" in name.words[0].concepts and len(name.words) > 1)


def _is_time(name: Meaning) -> bool:
    """Whether it names a time, as "age", "hours" and "days to adult" do, but not "daily eggs" or "day 2 alive"."""
    if name.has("elapsed"):
        return True
    first = name.words[0].text if name.words else ""
    is_numbered = len(name.words) > 1 and name.words[1].text.isdigit()
    return bool(period_in(first)) and not first.endswith("ly") and not is_numbered


def has_unknown_words(eggs: Column) -> bool:
    """Whether the name of an egg column says more than that eggs were laid."""
    concepts = ("eggs", "egg_rate", "laid", "total", "vessel", "abundance", "subsample")
    return bool(_unknown_words(meaning(eggs.name), *concepts))


def _unknown_words(name: Meaning, *concepts: str) -> list[str]:
    """The words that are none of the concepts, nor plain, nor a unit."""
    return [word for word in name.besides(*concepts, *_PLAIN) if parse_unit(word).of]


def _ranked(quantity: str, name: Meaning, *concepts: str) -> tuple[str, int]:
    return quantity, int(bool(_unknown_words(name, *concepts)))


def is_yes_or_no(column: Column) -> bool:
    said = [meaning(text) for text in column.labels[column.kinds > Kind.MISSING][:9]]
    return bool(said) and all(each.is_just("yes") or each.is_just("no") for each in said)


def is_fate(column: Column) -> bool:
    """Whether each cell says alive or dead."""
    said = [meaning(text) for text in column.labels[column.kinds > Kind.MISSING][:9]]
    return bool(said) and all(each.is_just("alive") or each.is_just("dead") for each in said)
