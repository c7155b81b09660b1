"""Which readings to believe: their flags, and what the series itself shows."""

from collections.abc import Iterable

import numpy as np

from ...aliases import Array
from ...errors import quoted
from ...text.phrases import counted, fixed, listed
from ..account import NONE, Account
from ..flags import BAD, DISPUTED, DOUBTFUL, GOOD, flags_of, verdicts
from ..questions import Ambiguity
from ..roles import Is
from ..table import Column
from ..vocabulary import Likeness, meaning
from . import series
from .ashore import out_of_water
from .calendar import spelled
from .columns import likeness, title_likeness
from .options import AND, KEEPS, split_answers
from .readings import impossible_share, is_possible
from .timeline import Timeline

FLAGGED = "a quality flag that rejects the reading"
KNOWN = "known"
FAULTS = {
    "stuck": (series.stuck, "Stuck sensor", "one value repeated, as from a stuck sensor"),
    "dry": (out_of_water, "Out of the water", "the logger out of the water"),
    "spikes": (
        lambda *readings: series.spikes(*readings)[0],
        "Spike",
        "a spike, far from those on either side",
    ),
}
"""For each value of the option `keep`: its test, its label on a chart, and the reason for dropping a row."""
_MARKS = (0, -1, -0.99, -0.999, 9.999)
_FAR = 3.0
"""°C. This far from the readings on both sides, one of these is a logger's mark for no reading."""
_MAX_UNKNOWN_FLAGS = 12


def flagged(account: Account, column: Column, values: Array, timeline: Timeline, scale: float = 1.0) -> Array:
    """(rows,): the readings that their flags reject. `scale` is how much of the reading is as much as 1 °C."""
    roles, given = account.roles, account.options.reject
    rejected, measured = np.zeros(len(values), dtype=bool), np.isfinite(values)
    flags = flags_of(roles, column)
    # Readings that one column marks out must not hide those that another does.
    usual = {flag: flag.codes == np.bincount(flag.codes).argmax() for flag in flags}
    for flag in flags:
        plain = np.all(
            [measured, *(usual[f] for f in flags if f is not flag and usual[f].mean() > 0.75)], axis=0
        )
        counts = np.bincount(flag.codes[measured], minlength=len(flag.labels))
        further = {label: f"Also those flagged {label}" for label in flag.labels[counts > 0][:50] if label}
        account.offer(
            "reject",
            {KNOWN: "Those known to be bad", NONE: "None"} | account.choices.get("reject", {}) | further,
        )
        if given == NONE:
            continue
        account.used.add(flag)
        said = verdicts(roles, flag)
        bad = (said == BAD) | ((said == DOUBTFUL) & (counts[said == DOUBTFUL].sum() < counts.sum() / 2))
        rows = timeline.sample(measured & ~rejected)
        trusted = (
            said == GOOD if counts[said == GOOD].any() else np.arange(len(counts)) == (counts * ~bad).argmax()
        )
        others = (trusted[flag.codes] & plain)[rows]

        def departure(
            labels: Array, flag: Column = flag, rows: Array = rows, others: Array = others
        ) -> float:
            these = labels[flag.codes[rows]]
            return scale * series.standing_out(timeline.days[rows], values[rows] / scale, these, others)

        if _may_be_anothers(account, flag, column) and bad.any() and not departure(bad):
            account.notes.append(
                f"{quoted(flag.heading)} was not applied to {quoted(column.heading)}: it seems to be another column's."
            )
            continue
        unknown = [
            code for code in np.argsort(-counts) if counts[code] and not bad[code] and not trusted[code]
        ]
        gaps = {code: departure(np.arange(len(counts)) == code) for code in unknown[:_MAX_UNKNOWN_FLAGS]}
        for code in filter(gaps.get, gaps):
            bad[code] = said[code] == DISPUTED
        named = _answered(account, flag)
        bad |= np.isin(flag.labels, named)
        odd = {str(flag.labels[code]): gap for code, gap in gaps.items() if gap and not bad[code]}
        if odd and {KNOWN, *flag.labels[counts > 0]}.isdisjoint(named):
            raise _flag_question(account, flag, odd, [] if GOOD in said else flag.labels[trusted])
        if (bad := bad & (counts > 0)).any():
            marks = listed([quoted(label) for label in flag.labels[bad][:8]])
            account.facts[f"Flags of {quoted(column.heading, 30)}"] = (
                f"{marks} under {quoted(flag.heading)} rejected"
            )
        rejected |= bad[flag.codes]
    return rejected


def _answered(account: Account, flag: Column) -> list[str]:
    """The flags that the option `reject` names for this column, or for every column."""
    headings = tuple(f"{column.heading}=" for column in account.roles.find(Is.FLAG))
    answers = (part.removeprefix(f"{flag.heading}=") for part in split_answers(account.options.reject))
    own = (answer for answer in answers if not answer.startswith(headings))
    return [label.strip() for answer in own for label in answer.split(",")]


def _flag_question(account: Account, flag: Column, odd: dict[str, float], usual: Iterable[str]) -> Ambiguity:
    """`usual` is the commonest flag, where nothing but that speaks for it."""
    marks = listed([quoted(label) if label else "with nothing" for label in odd])
    question = (
        f"The file does not say what the flags under {quoted(flag.heading)} mean, and the readings flagged {marks} "
        f"lie about {fixed(max(map(abs, odd.values())))} from the others. Should they be dropped?"
    )
    instead = {label: f"Drop those flagged {quoted(label)} instead" for label in usual if label}
    choices = {",".join(odd): "Drop them", KNOWN: "Keep them"} | instead
    if len(account.roles.find(Is.FLAG)) > 1 or "" in choices:
        earlier = split_answers(account.options.reject)
        choices = {AND.join([*earlier, f"{flag.heading}={flags}"]): text for flags, text in choices.items()}
    return account.ask("reject", question, choices)


def _may_be_anothers(account: Account, flag: Column, column: Column) -> bool:
    """A bare flag that follows another reading may be that one's, or the whole row's."""
    roles, columns = account.roles, account.table.columns
    before = columns[max(columns.index(flag) - 1, 0)]
    other = roles[before].kind in (Is.READING, Is.UNKNOWN) and before not in (column, roles[column].of)
    return roles[flag].of is None and other and not roles[flag].name.has("whole_row")


def refuse_what_is_not_water(account: Account, column: Column, celsius: Array, timeline: Timeline) -> None:
    """Ask before air, anomalies or some other quantity pass for water. A column that the user picked gets a note."""
    rows = timeline.ordered(account.kept)
    days, values, name = timeline.days[rows], celsius[rows], quoted(column.heading)
    inside, named = (
        is_possible(values),
        max(likeness(account.roles, column), title_likeness(account.table.preamble)),
    )
    seasonal = series.is_seasonal(days[inside], values[inside]) if inside.any() else False
    about_zero = abs(np.median(values)) < 1.2 and np.std(values) > 0.2
    doubt = ""
    if abs(np.median(values)) < 3 and any(
        meaning(line).has("anomaly_itself") for line in account.table.preamble.splitlines()[:50]
    ):
        doubt = "seem to be anomalies, as the file's title says"
    elif about_zero and seasonal is False:
        doubt = "scatter about 0 with no season, like anomalies"
    elif air := series.like_air(days, values, named == Likeness.WATER):
        doubt = f"seem to be of air, not water: {air}"
    elif seasonal is False and named == Likeness.NONE:
        doubt = "follow no season, and nothing says that they are temperatures"
    if doubt and not account.options.temperature:
        raise account.ask(
            "temperature",
            f"The values under {name} {doubt}. Use them all the same?",
            {column.heading: "Use them"},
        )
    if doubt:
        account.notes.append(f"The values under {name} {doubt}.")
    share = impossible_share(values, inside)
    excused = account.options.keeps("rest") or account.options.unit or "air" in doubt
    if share > (0.25 if seasonal and named > Likeness.NONE else 0.1) and not excused:
        question = f"{share:.0%} of the values under {name} are no temperature of water, so the rest are in doubt too."
        raise account.ask("keep", f"{question} Use them all the same?", {"rest": "Use the rest"})


def undeclared_codes(column: Column, values: Array, timeline: Timeline, scale: float = 1.0) -> Array:
    """(rows,): each of `_MARKS` that the readings around it belie, and any value that they keep belying."""
    codes = np.isin(column.numbers(), _MARKS) & np.isfinite(values)
    rows = timeline.ordered(np.isfinite(values))
    if codes.any():
        codes[rows] = series.marks(timeline.days[rows], values[rows], codes[rows], _FAR * scale)
    if np.diff(timeline.moments[rows]).all():
        codes[rows] |= series.recurring(timeline.days[rows], values[rows], _FAR * scale)
    return codes


def slipped_salinities(account: Account, psu: Array, timeline: Timeline) -> Array:
    """(rows,): those to drop. Floods make true spikes of salinity, so only a tenfold one is taken for a slip."""
    rows = timeline.ordered(np.isfinite(psu))
    rows = rows[series.slipped(timeline.days[rows], psu[rows])]
    if not rows.size:
        return np.zeros(len(psu), dtype=bool)
    is_kept = account.options.keeps("spikes")
    account.offer("keep", account.choices.get("keep", {}) | {"spikes": KEEPS["spikes"], "all": KEEPS["all"]})
    account.doubts.append(
        f"{'Kept, on request,' if is_kept else 'Dropped'} {counted(len(rows), 'reading')} of salinity ten times "
        f"off those on either side, as from a slipped point, {_when(timeline, rows)}."
    )
    return np.isin(np.arange(len(psu)), [] if is_kept else rows)


def drop_faults(account: Account, celsius: Array, timeline: Timeline, ashore: Array) -> dict[str, Array]:
    """Drop the readings that the series gives away, unless the user keeps them. Returns each fault's rows.

    `ashore` rows are known to be out of the water.
    """
    found, trusted = {}, account.kept
    for fault, (test, _, reason) in FAULTS.items():
        rows = timeline.ordered(trusted)
        known = ashore[rows] & (fault == "dry")
        if rows.size and (rows := rows[known | test(timeline.days[rows], celsius[rows])]).size:
            found[fault] = np.isin(np.arange(len(celsius)), rows)
            trusted = trusted & ~found[fault]
            done = "Kept, on request," if account.options.keeps(fault) else "Dropped"
            account.doubts.append(
                f"{done} {counted(len(rows), 'reading')} with {reason}, {_when(timeline, rows)}."
            )
            if not account.options.keeps(fault):
                account.drop(found[fault], reason)
    if found:
        account.offer("keep", {fault: KEEPS[fault] for fault in found} | {"all": KEEPS["all"]})
    return found


def doubts(account: Account, celsius: Array, timeline: Timeline, faults: dict[str, Array]) -> Array:
    """(rows,): readings that are kept since they could be real, but that the user should look at."""
    rows = timeline.ordered(account.kept & ~np.any([*faults.values()], axis=0))
    doubtful = np.zeros(len(celsius), dtype=bool)
    if not rows.size:
        return doubtful
    days, values = timeline.days[rows], celsius[rows]
    for odd, cause in (
        (rows[out_of_water(days, values, gradual=True)], "may have been taken out of the water"),
        (rows[series.spikes(days, values)[1]], "jump from their neighbours, as in an upwelling"),
    ):
        if odd.size:
            doubtful[odd] = True
            account.doubts.append(f"Kept: readings that {cause} ({len(odd):,}, {_when(timeline, odd)}).")
    return doubtful


def _when(timeline: Timeline, rows: Array) -> str:
    first, last = (spelled(timeline.dates[row]) for row in rows[[0, -1]])
    return f"on {first}" if first == last else f"between {first} and {last}"
