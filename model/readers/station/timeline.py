"""Finding the date of each row, in one column or several."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ...aliases import Array
from ...errors import InputError, quoted
from ..cells import Kind
from ..quantities import phrase
from ..table import Column, Table
from ..words import key, month_number, some
from .calendar import FIRST_YEAR, LAST_YEAR, assemble, from_day_of_year, full_years, is_date
from .counted_dates import counted_dates
from .options import DATE_ORDERS, Account, by_heading
from .written_dates import written_dates

YEAR = (
    "year",
    "yyyy",
    "yy",
    "yr",
    "jahr",
    "annee",
    "an",
    "ano",
    "anno",
    "jaar",
    "ar",
    "vuosi",
    "rok",
    "год",
    "年",
)
MONTH = (
    "month",
    "mm",
    "mo",
    "mon",
    "mth",
    "monat",
    "mois",
    "mes",
    "mese",
    "maand",
    "manad",
    "maned",
    "kuukausi",
    "месяц",
    "月",
)
DAY = ("day", "dd", "dy", "da", "tag", "jour", "dia", "giorno", "dag", "paiva", "день", "日")
_DAY_OF_YEAR = re.compile(
    r"\b(?:doy|day of year|y(?:ea)?r? ?day|j ?day|jd|julian(?: days?| date)?|time j\w*)\b"
)
_DATE = re.compile(
    r"dat(?:e|um|o|a\b)|\bdt\b|time|zeit|fecha|\btid\b|tijd|epoch|unix|\butc\b|mjd|日|시|дата|yyyy|serial"
)
_OTHER_DATE = re.compile(
    r"\b(?:end|till|to|modif\w*|creat\w*|updat\w*|download\w*|analy\w*|calib\w*|birth)\b"
)


class Timeline(NamedTuple):
    dates: Array
    """(rows, 3): year, month and day."""
    columns: list[Column]
    how: str = ""
    order: str | None = None


def find_dates(account: Account) -> Timeline:
    """The first way of dating the rows that works. A doubtful way is asked about only if no other does."""
    table = account.table
    account.offer("date", by_heading([c for c in table.columns if c.share(Kind.STAMP) > 0.5 or _is_named(c)]))
    picked = account.named_column("date")
    ways = [partial(_one_column, account, picked)] if picked else _ways(account)
    doubt, short = None, None
    for way in ways:
        try:
            found = way()
        except InputError as error:
            doubt = doubt or error
            continue
        if found and _share_dated(found) > 0.5:
            return _noted(account, found)
        if found and found.order and account.options.date_order:
            short = found
    if short:
        raise account.ask(
            "date_order", "Most dates do not exist when read in that order. Which is right?", DATE_ORDERS
        )
    if doubt:
        raise doubt
    if len(table) == 12 and not picked and not any(c.share(Kind.STAMP) > 0.5 for c in table.columns):
        account.notes.append(
            "The file has twelve rows and no dates, so they were taken as January to December."
        )
        return _noted(account, Timeline(assemble(0, np.arange(1, 13), 0), [], "Twelve rows, January first"))
    where = f"under {quoted(picked.heading)}" if picked else f"in the columns {table.column_list}"
    raise InputError(
        f"No dates were found {where}. Give a column of dates such as 2024-01-31, or columns headed year, "
        "month and day."
    )


def _share_dated(found: Timeline) -> float:
    filled = np.any([c.kinds[c.codes] > Kind.MISSING for c in found.columns], axis=0)
    return is_date(found.dates).sum() / max(filled.sum(), 1)


def _noted(account: Account, found: Timeline) -> Timeline:
    how = found.how or (DATE_ORDERS[found.order].lower() if found.order else "")
    names = some(quoted(column.heading) for column in found.columns)
    account.facts["Dates"] = f"{names}, read as {how}" if names and how else names or how
    if len(found.columns) == 1:
        account.chosen["date"] = found.columns[0].heading
        account.choices["date"] |= by_heading(found.columns)
    if found.order:
        account.chosen["date_order"] = found.order
        account.offer("date_order", DATE_ORDERS)
    return found


def _is_named(column: Column) -> bool:
    return bool(_DATE.search(phrase(column))) or key(column.name) in (*YEAR, *MONTH, *DAY, "decimalyear", "t")


def _ways(account: Account) -> Iterator[Callable[[], Timeline | None]]:
    table = account.table
    stamps = [column for column in table.columns if column.share(Kind.STAMP) > 0.5]
    stamps.sort(key=lambda c: (len(c.labels) < 3, bool(_OTHER_DATE.search(phrase(c))), not _is_named(c)))
    varied = [c for c in stamps if len(c.labels) > 1 and (_is_named(c) or c is stamps[0] or not c.named)]
    yield from (partial(_one_column, account, column) for column in varied[:6])
    yield partial(_several_columns, table)
    numeric = [c for c in table.columns if c.share(Kind.NUMBER, Kind.STAMP) > 0.5 and c not in varied]
    numeric = [c for c in numeric if _is_named(c) or (not c.named and c in table.columns[:2])]
    yield from (partial(_one_column, account, column) for column in numeric[:6])
    yield partial(_day_of_year, table)
    yield partial(_weeks, table)


def _one_column(account: Account, column: Column) -> Timeline | None:
    table, order = account.table, account.options.date_order
    if column.share(Kind.NUMBER) > 0.5:
        compact = [re.fullmatch(r"\d{6,14}(?:\.0)?", label) is not None for label in column.labels]
        if np.array(compact)[column.codes].mean() > 0.5:
            dates, used = (
                written_dates(column, order, table.preamble) if _is_compact(column) else (None, None)
            )
            if dates is not None and is_date(dates).mean() > 0.9:
                return Timeline(dates, [column], order=used)
        counted = counted_dates(column)
        return Timeline(counted[0], [column], counted[1]) if counted else None
    dates, used = written_dates(column, order, table.preamble)
    if not dates[:, 0].any() and (year := table.find(*YEAR)):
        return Timeline(assemble(_years(year), dates[:, 1], dates[:, 2]), [year, column], order=used)
    return Timeline(dates, [column], order=used)


def _is_compact(column: Column) -> bool:
    """Whether long numbers spell dates, as 20240131 does, rather than count seconds or days."""
    cells = [label for label in column.labels[:: len(column.labels) // 500 + 1] if label[:1].isdigit()]
    spelled = [
        re.match(r"(?:1[7-9]|20)\d\d(?:0[1-9]|1[012])|(?:19|20)\d\d[0-3]\d\d$", cell) for cell in cells
    ]
    six_or_eight = all(len(cell) in (6, 8) for cell in cells) and not all(cell[0] == "7" for cell in cells)
    return sum(map(bool, spelled)) > 0.9 * len(cells) or six_or_eight


def _several_columns(table: Table) -> Timeline | None:
    year, month, day = (_part(table, names) for names in (YEAR, MONTH, DAY))
    month = month or next((column for column in table.columns if column.share(Kind.MONTH) > 0.8), None)
    if not any(column.named for column in table.columns):
        year, month, day = _unnamed_parts(table, month)
    if not month and table.find("y") and table.find("m"):
        year, month, day = table.find("y"), table.find("m"), table.find("d")
    if not month:
        return None
    months = np.where(month.kinds[month.codes] == Kind.MONTH, month.map(month_number), month.numbers())
    if len(table) == 12 and "".join(month.texts()).upper() == "JFMAMJJASOND":
        months = np.arange(1, 13)
    days = np.floor(day.numbers()) if day else np.zeros(len(table))
    if day and (days > 31).mean() > 0.5:
        return None
    dates = assemble(_years(year) if year else 0, months, np.where(days == 0, -1, days) if day else 0)
    return Timeline(dates, [column for column in (year, month, day) if column])


def _part(table: Table, names: tuple[str, ...]) -> Column | None:
    """The column named for a part of the date, alone or with a word such as `sample` or `UTC`."""
    loose = (
        c
        for c in table.columns
        if re.fullmatch(rf"(?:\w+ )?{names[0]}(?: utc| gmt| no| num\w*| name)?", phrase(c))
    )
    exact = (c for name in names for c in table.columns if key(c.name) == name)  # MM before the mm of minutes
    found = next(exact, None) or next((c for c in loose if not _DAY_OF_YEAR.search(phrase(c))), None)
    return found if found and found.share(Kind.NUMBER, Kind.MONTH, Kind.WORD) > 0.5 else None


def _unnamed_parts(table: Table, month: Column | None) -> tuple[Column | None, Column | None, Column | None]:
    """Without headings: a column of years with months and days beside it, or months counted from 1 to 12."""

    def within(index: int, low: int, high: int) -> Column | None:
        if not 0 <= index < len(table.columns) - 1 or table.columns[index].share(Kind.NUMBER) < 0.9:
            return None
        column = table.columns[index]
        whole = [label.isascii() and label.isdigit() and len(label) < 5 and low <= int(label) <= high
                 for label in column.labels]  # fmt: skip
        return column if np.array(whole)[column.codes].mean() > 0.9 else None

    for index in range(min(len(table.columns), 4)):
        if year := within(index, FIRST_YEAR, LAST_YEAR):
            if index >= 2 and (month or within(index - 1, 1, 12)) and (day := within(index - 2, 1, 31)):
                unsure = not month and within(index - 2, 1, 12)
                return (None, None, None) if unsure else (year, month or within(index - 1, 1, 12), day)
            return year, month or within(index + 1, 1, 12), within(index + 2, 1, 31)
    return None, month or (within(0, 1, 12) if len(table) <= 12 else None), None


def _day_of_year(table: Table) -> Timeline | None:
    day = next((c for c in table.columns if _DAY_OF_YEAR.search(phrase(c))), None) or _part(table, DAY)
    if not day or (not _DAY_OF_YEAR.search(phrase(day)) and not (day.numbers() > 31).any()):
        return None
    year = _part(table, YEAR)
    started = re.search(r"start_time = \w+ \d+ (\d{4})", table.preamble)  # Sea-Bird
    years = _years(year) if year else np.full(len(table), int(started[1]) if started else 0)
    return Timeline(from_day_of_year(years, day.numbers()), [c for c in (year, day) if c], "days of the year")


def _weeks(table: Table) -> Timeline | None:
    year, week = _part(table, YEAR), _part(table, ("week", "woche", "kw", "semaine", "semana", "vecka"))
    if not year or not week:
        return None
    middle = np.where(
        (week.numbers() >= 1) & (week.numbers() <= 53), np.minimum(week.numbers() * 7 - 3, 365), np.nan
    )
    return Timeline(from_day_of_year(_years(year), middle), [year, week], "the middle of each week")


def _years(column: Column) -> Array:
    """A year written only on its first row, as under a merged cell, holds until the next."""
    numbers = column.numbers()
    grouped = (
        (numbers > FIRST_YEAR / 1_000)
        & (numbers < LAST_YEAR / 1_000)
        & column.map(lambda cell: len(cell) == 5)
    )
    years = full_years(np.floor(np.where(grouped, np.round(numbers * 1_000), numbers)))  # as in 2,021
    written = column.kinds[column.codes] != Kind.BLANK
    return years[np.maximum.accumulate(np.where(written, np.arange(len(years)), 0))]
