"""A fit in words."""

import textwrap

from ..analysis.thermal import thermal_window
from ..phrases import fixed, listed, number, percent
from ..species import Species
from .results import FittedSpecies, Report

_WIDTH = 110


def headline(species: Species) -> str:
    """What the fitted rates add up to. With salinity, it speaks of the middle of the measured box."""
    if species.uses_salinity and species.fitted.salinity:
        salinity = sum(species.fitted.salinity) / 2
        window = thermal_window(species, salinity, species.fitted.temperature)
        where = f" at {salinity:g} psu, within the temperatures measured"
    else:
        window, where = thermal_window(species), ""
    if not window.spans:
        return f"{species.title} cannot replace itself at any constant temperature{where}."
    spans = listed([f"from {fixed(low)} to {fixed(high)} °C" for low, high in window.spans])
    return f"{species.title} can persist {spans}{where}."


def provenance(species: Species) -> list[str]:
    """Sentences on the range that was measured, and on all that was not."""
    low, high = species.fitted.temperature
    water = f"{fixed(low)} to {fixed(high)} °C"
    if species.fitted.salinity:
        water += " and {:g} to {:g} psu".format(*species.fitted.salinity)
    draws = f", and there are {len(species.draws.values):,} bootstrap draws" if species.draws else ""
    lines = [f"Every rate was measured from {water}{draws}."]
    if species.borrowed:
        lender = next(iter(species.borrowed.values()))
        lines.append(f"Borrowed from {lender}, for want of data: {listed(list(species.borrowed))}.")
    return [*lines, *species.notes]


def summary(fitted: FittedSpecies) -> str:
    """The whole fit, for a terminal."""
    lines = [line for report in fitted.reports for line in (*_report_lines(report), "")]
    lines += [headline(fitted.species), *provenance(fitted.species)]
    return "\n".join(lines + [_wrapped(f"Warning: {warning}") for warning in fitted.warnings]) + "\n"


def _report_lines(report: Report) -> list[str]:
    width = max(len(row) for row in (*(e.label for e in report.estimates), *(r.title for r in report.rivals)))
    lines = [f"{report.title} ({report.filename}): {report.model}", f"  {report.headline}"]
    lines.append(f"  {'Parameter':{width}}  {'Estimate':>12}  95 % interval")
    lines += [
        f"  {e.label:{width}}  {number(e.value):>12}  {e.interval} {e.unit}".rstrip()
        + f"  ({e.doubt})" * bool(e.doubt)
        for e in report.estimates
    ]
    if len(report.rivals) > 1:
        lines.append(f"  {'Model':{width}}  {'ΔAIC':>12}  Weight")
        lines += [
            f"  {r.title:{width}}  {fixed(r.delta_aic):>12}  {percent(r.weight, 0)}{'  (used)' * r.chosen}"
            for r in report.rivals
        ]
    sentences = [*(f"Warning: {warning}" for warning in report.warnings), *report.notes]
    return lines + [_wrapped(f"  {sentence}") for sentence in sentences]


def _wrapped(sentence: str) -> str:
    return textwrap.fill(sentence, _WIDTH, subsequent_indent="    ")
