"""The atlas's vocabulary, and links to it from the symbols in any sentence."""

import re
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component


class Term(NamedTuple):
    name: str
    meaning: str
    symbol: str = ""
    """Wherever a page prints this, it links to the entry."""


# The keys are element ids on /learn, and so part of links: keep them.
TERMS = {
    "aic": Term("Akaike's criterion", "Ranks curves fitted to the same data, with a penalty for each parameter. Lower is better; a gap under 2 is a tie.", "AIC"),
    "allee-effect": Term("Allee effect", "Slower growth, or decline, when a population is sparse. Here the cause is failing to find a mate."),
    "amplitude": Term("Amplitude", "The seasonal swing: half the range between the coldest month and the warmest, in °C."),
    "auc": Term("Area under the curve", "The chance that a rule ranks a known site above a sea port picked at random. 0.5 is guessing, and 1 is perfect.", "AUC"),
    "ballast-water": Term("Ballast water", "Water that a ship takes on for stability and lets out at another port, with whatever lives in it."),
    "cell": Term("Cell", "One box of a grid of sea temperatures, often 1° or about 100 km across. It stands for open water, which is milder than a harbour."),
    "copepod": Term("Copepod", "A crustacean about a millimetre long, and among the commonest animals in the plankton. It hatches as a nauplius (N), grows through the copepodite stages (C), and breeds as an adult."),
    "critical-density": Term("Critical density", "The fewest adults per m³ at which enough females mate for a population to last.", "Acrit"),
    "draws": Term("Draws", "Alternative sets of a species' parameters that stand for the uncertainty in them. Bands and intervals hold the central 95 %, and P(Λp > 0) is the share in which it persists."),
    "elasticity": Term("Elasticity", "The percentage by which a result changes when one rate rises by 1 %."),
    "extrapolation": Term("Extrapolation", "Using a rate outside the temperatures or salinities at which it was measured. Such results are hatched, pale or flagged."),
    "fecundity": Term("Fecundity", "The eggs that the average adult lays in a day, f."),
    "lambda": Term("Growth rate", "The rate per day at which a settled population grows in constant water; below 0 it shrinks. It doubles in 0.693/λ days.", "λ"),
    "lambda-p": Term("Growth over the year", "The growth rate per day through a whole year of seasons; the p is for periodic. It is very nearly the mean of the monthly λ. Above 0, the species can persist.", "Λp"),
    "jensen": Term("Jensen's inequality", "On a curve that bends downwards, the average of the values is below the value at the average. It is why seasons cost growth."),
    "left-out": Term("Left-out score", "A fitted model's score on records that were hidden from the fit. It is the fair test; the score on the others flatters it."),
    "r0": Term("Lifetime offspring", "The net reproductive rate: the offspring of one female that live to breed, in constant water. Above 1, a population replaces itself.", "R0"),
    "mu": Term("Mortality", "The death rate per day, shared by all stages. An adult lives 1/μ days on average.", "μ"),
    "r-p": Term("Offspring over the seasons", "The counterpart of R0 for a year of seasons. The threshold is 1. It is an approximation, and near that threshold it can disagree with Λp.", "Rp"),
    "persist": Term("Persist", "To grow over a year when rare. It says only that the water does not exclude the species: not that it will arrive, find food or escape predators. Such a habitat is called invasible."),
    "psu": Term("Practical salinity, psu", "Saltiness, close to grams of salt per kilogram. The open ocean is near 35, and a river near 0."),
    "record": Term("Record", "Your own measurements from one place, such as a logger's file."),
    "residence-time": Term("Residence time", "The days that water stays in a harbour, on average, before it is flushed out."),
    "ssp": Term("Scenario, SSP", "A shared socio-economic pathway: one possible course of emissions, from low (SSP1-2.6) to very high (SSP5-8.5)."),
    "search-rate": Term("Search rate", "The volume of water in which a male effectively finds females, in litres an hour.", "Vs"),
    "sst": Term("Sea temperatures, SST", "Monthly means of the sea's surface, each averaged over the years that the dataset names."),
    "k": Term("Sub-stages", "The number of steps that each stage is split into. It leaves the mean development time alone; the larger it is, the closer all animals keep to that mean.", "k"),
}  # fmt: skip

SYMBOLS = {term.symbol: key for key, term in TERMS.items() if term.symbol}
"""The glossary entry that each symbol links to."""

_SYMBOL = re.compile(rf"(?<![\w./-])({'|'.join(SYMBOLS)})(?![\w-])")


def linked(text: str) -> list[Any]:
    """`text` with the first use of each symbol linked to its entry, and named when pointed at."""
    parts: list[Any] = _SYMBOL.split(text)
    for symbol in set(parts[1::2]):
        key = SYMBOLS[symbol]
        href, hint = f"learn?lesson=glossary#{key}", f"{TERMS[key].name}. {TERMS[key].meaning}"
        parts[parts.index(symbol)] = html.A(symbol, href=href, title=hint, className="term go")
    return parts


def entries() -> Component:
    """Every term, with the symbols first."""
    ordered = sorted(TERMS.items(), key=lambda item: (not item[1].symbol, item[1].name))
    return html.Dl(
        [
            html.Div(
                [
                    html.Dt(f"{term.symbol} · {term.name}" if term.symbol else term.name),
                    html.Dd(term.meaning),
                ],
                id=key,
            )
            for key, term in ordered
        ],
        className="glossary",
    )
