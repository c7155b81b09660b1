"""Where and when could a copepod carried in ballast water live?"""

import math
import os
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

# Installed, this file is `copepod_atlas.cli`, and the folders beside it are found as in a checkout.
sys.path.insert(0, str(Path(__file__).resolve().parent))
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and workers share the cores

from model.analysis.growth import METHODS
from model.ballast.acartia import CASE_INPUTS
from model.ballast.inputs import INPUTS, RANGED, TREATMENTS
from model.commands.console import check_destinations, flag, note
from model.errors import InputError, quoted
from model.ocean.warming import CLIMATES, PERIODS
from model.settings import PREFIX, settings
from model.species import DEFAULT, preset_names
from model.version import __version__

_HINTED = ("baseline", "variable", "years", "unit", "salinity")  # errors that another option can answer


class Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        message = " ".join(message.split())[:400].rstrip(".")
        raise InputError(f"{message[0].upper()}{message[1:]}. See `{self.prog} --help`.")


def main(arguments: Sequence[str] | None = None) -> int:
    """The exit status: 0, 2 for bad input, 1 for a fault, and 130 when interrupted."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    options = Namespace()
    try:
        parser().parse_args(_joined(sys.argv[1:] if arguments is None else arguments), options)
        settings()
        check_destinations(options)
        module, _, function = options.run.partition(".")
        (getattr(import_module(f"model.commands.{module}"), function) if function else serve)(options)
        sys.stdout.flush()
    except InputError as error:
        note(f"{error}{_hint(error, options)}")
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        note(f"Cannot use {quoted(error.filename or 'a file', 200)}: {error.strerror or error}. Check it.")
        return 2
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if settings().log_level == "debug":
            raise
        note(f"The atlas failed through a fault of its own: {error!r}. {PREFIX}LOG_LEVEL=debug shows where.")
        return 1
    return 0


def serve(options: Namespace) -> None:
    from model.commands.serve import serve

    for name in ("host", "port", "workers"):
        if (value := getattr(options, name)) is not None:
            os.environ[PREFIX + name.upper()] = str(value)
    background = None if options.no_precompute else [sys.executable, __file__, "precompute", "--after=5"]
    serve(lambda: import_module("app").server, settings(), background)


def parser() -> Parser:
    top = Parser(prog="copepod-atlas", description=__doc__)
    top.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = top.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, run: str, text: str, under: Any = commands) -> Parser:
        """`run` is a function in `model/commands/`, which is imported only if it is asked for."""
        made = under.add_parser(name, help=text, description=f"{text[0].upper()}{text[1:]}.")
        made.set_defaults(run=run)
        return made

    _serve(command("serve", "serve", "run the dashboard"))
    _curve(command("curve", "places.curve", "R0 and the growth rate at constant temperatures, as CSV"))
    _site(command("site", "places.site", "the verdict for one place, record or made-up year"))
    _map(command("map", "oceans.world", "the world map, as data or as a figure"))
    _ports(command("ports", "places.ports", "rank all ports, or your own places, as CSV"))
    _ballast(
        command("ballast", "ballast.ballast", "the density that founders need, in a harbour or a voyage")
    )
    _fit(command("fit", "species.fit", "fit a species to laboratory tables"))
    _score(command("score", "species.score", "score a species against where it is found"))
    _calibrate(command("calibrate", "species.calibrate", "fit a species' mortality to where it is found"))
    data = command("data", "", "list or download datasets").add_subparsers(metavar="ACTION", required=True)
    command("list", "oceans.list_data", "the datasets, and which are installed", data)
    command("get", "oceans.get_data", "download a dataset", data).add_argument("name", metavar="NAME")
    fill = command("precompute", "precompute.precompute", "fill the cache with the presets' slow results")
    fill.add_argument(
        "--after", type=number, default=0, metavar="SECONDS", help="let a first page load first"
    )
    return top


def _serve(command: Parser) -> None:
    add = command.add_argument
    add("--host", help="default: 127.0.0.1")
    add("--port", type=int, help="default: 8050; 0 takes any free port")
    add("--workers", type=int, help="default: 2")
    add("--no-precompute", action="store_true", help="do not fill the cache in the background")


def _curve(command: Parser) -> None:
    command.add_argument("--temperatures", type=numbers, required=True, metavar="T1,T2,…", help="in °C")
    command.add_argument("--salinity", type=number, metavar="PSU")
    command.add_argument("--method", choices=METHODS, default="mean", help="all agree in constant water")
    _species(command)


def _site(command: Parser) -> None:
    add = command.add_argument_group("place (or a record, below)").add_argument
    add("--port", metavar="NAME", help="a port's name or code, or coordinates as you would write them")
    add("--lat", metavar="Y", help="with --lon")
    add("--lon", metavar="X")
    add("--mean", type=number, metavar="°C", help="with --amplitude: a sinusoidal year")
    add("--amplitude", type=number, metavar="°C", help="half the range")
    _record(command)
    _json_or_report(command)
    _forecast(command)


def _map(command: Parser) -> None:
    add = command.add_argument
    add("--output", type=Path, required=True, metavar="FILE", help=".nc, .tif, .csv, .png, .pdf or .svg")
    add("--layer", help="for a GeoTIFF or a figure (default: lambda_p); NetCDF and CSV hold all layers")
    add("--projection", default="robinson", help="robinson or equal-earth")
    add("--centre", type=number, default=0.0, metavar="LON", help="the longitude in the middle of a figure")
    add("--region", metavar="NAME|W,E,S,N", help="draw only this, such as europe")
    _forecast(command)


def _ports(command: Parser) -> None:
    add = command.add_argument
    add("--output", type=Path, metavar="FILE.csv", help="default: standard output")
    add("--places", type=Path, metavar="FILE", help="a table of names and positions to rank instead")
    add("--source", metavar="PORT", help="mark the ports that the amplitude gradient favours from here")
    _forecast(command)


def _ballast(command: Parser) -> None:
    harbour = command.add_argument_group("harbour (alone: Acartia hudsonica, in the paper's best case)")
    voyage = command.add_argument_group("voyage")
    voyage.add_argument("--from", dest="source", metavar="PLACE", help="a port or coordinates")
    voyage.add_argument("--to", dest="destination", metavar="PLACE")
    voyage.add_argument("--treatment", choices=TREATMENTS)
    voyage.add_argument("--seed", type=int)
    for name, entry in (CASE_INPUTS | INPUTS).items():
        text = f"{entry.label}, {entry.unit}".strip(", ").replace("%", "%%")
        (harbour if name in CASE_INPUTS else voyage).add_argument(
            flag(name), type=number, metavar="N", help=text
        )
        if name in RANGED:
            voyage.add_argument(flag(f"{name}_range"), type=numbers, metavar="LOW,HIGH")
    _record(command)
    _json_or_report(command)
    _forecast(command)


def _fit(command: Parser) -> None:
    add = command.add_argument
    add("tables", nargs="*", metavar="TABLE", help="a file, or EXPERIMENT=FILE if its columns do not tell")
    add("--output", type=Path, metavar="FILE.toml", help="the species file to write")
    add("--title", help="the species' name")
    add("--q", type=number, help="the share of adults that lay")
    add(
        "--model", type=pair, action="append", metavar="EXPERIMENT=NAME", help="overrule AIC, as eggs=sigmoid"
    )
    add("--draws", type=int, help="bootstrap draws")
    add("--seed", type=int)
    add("--decimal", choices=("point", "comma"))
    add("--templates", type=Path, metavar="FOLDER", help="write an empty table for each experiment")
    add("--examples", type=Path, metavar="FOLDER", help="write a simulated table for each experiment")
    _species(command, "--borrow")


def _score(command: Parser) -> None:
    add = command.add_argument
    add(
        "file", nargs="?", type=Path, metavar="FILE", help="occurrences (default: the known P. marinus sites)"
    )
    add("--taxon", metavar="NAME", help="the species to take from a file of several")
    add("--sites", action="store_true", help="a row a site, not a row a model")
    _species(command)
    _ocean(command, files=1)


def _calibrate(command: Parser) -> None:
    add = command.add_argument
    add("--output", type=Path, required=True, metavar="FILE.toml", help="the species file to write")
    add("--scale", type=number, help="the Λp, per day, over which a site turns from unlikely to likely")
    add("--seed", type=int)
    _score(command)


def _json_or_report(command: Parser) -> None:
    command.add_argument("--json", action="store_true", help="print JSON")
    command.add_argument("--report", type=Path, metavar="FILE.html", help="also write a one-file report")


def _forecast(command: Parser) -> None:
    add = _species(command).add_argument
    add("--rounding", action="store_true", help="draws from a preset's rounded digits: a lower bound")
    add("--method", choices=METHODS, default="mean", help="for Λp (default: mean)")
    _ocean(command)
    add = command.add_argument_group("warming").add_argument
    add("--climate", metavar="NAME", help=", ".join(name for name in CLIMATES if name != "offset"))
    add("--period", metavar="YEARS", help=f"of a scenario: {', '.join(PERIODS)}")
    add("--offset", type=number, metavar="°C", help="a free warming, in place of --climate")
    add("--amplitude-factor", type=number, default=1.0, metavar="N", help="scales the seasonal swing")
    add("--pattern", action="store_true", help="spread the warming by the cmip6-warming dataset")
    add("--baseline", metavar="YEARS", help="the years that your data stand for, if they do not say")


def _species(command: Parser, *aliases: str) -> Any:
    group = command.add_argument_group("species")
    text = f"{', '.join(preset_names())}, a species file, or the species= word of a link"
    group.add_argument("--species", *aliases, default=DEFAULT, metavar="NAME|FILE", help=text)
    group.add_argument("--k", type=int, help="sub-stages in each stage, 1 to 10")
    group.add_argument(
        "--set", type=setting, action="append", metavar="NAME=VALUE", help="as mortality.c0=0.5"
    )
    return group


def _ocean(command: Parser, files: int | str = "+") -> None:
    add = command.add_argument_group("sea temperatures").add_argument
    add("--sst", nargs=files, action="extend", metavar="NAME|FILE", help="a dataset, or your NetCDF files")
    add("--variable", metavar="NAME", help="in your files")
    add("--years", metavar="FIRST-LAST", help="of your files to average")
    add("--unit", type=str.upper, choices=("C", "F", "K"), help="of your files or record, if they do not say")
    add("--scheduler", metavar="ADDRESS", help="read your files on this dask.distributed cluster")


def _record(command: Parser) -> None:
    add = command.add_argument_group("your own water").add_argument
    add("--file", type=Path, help="a station record: CSV, text or Excel")
    add("--months", metavar="T1,…,T12", help="monthly means in °C, January first")
    add("--salinity", metavar="PSU", help="one value or twelve, in place of the data's")
    add("--name", help="what to call the place")
    add("--temperature", metavar="COLUMN", help="this and the rest overrule how the record is read")
    add("--salinity-column", metavar="COLUMN")
    add("--date", metavar="COLUMN")
    add("--date-order", choices=("dmy", "mdy", "ymd"))
    add("--decimal", choices=("point", "comma"))
    for name in ("--sheet", "--station", "--depth"):
        add(name, help="one of the file's, or all")
    add("--fill-gaps", action="store_true", help="interpolate up to two missing months")


def number(text: str) -> float:
    try:
        if math.isfinite(value := float(text.replace("−", "-"))):
            return value
    except ValueError:
        pass
    raise ArgumentTypeError(f"{quoted(text)} is not a number")


def numbers(text: str) -> list[float]:
    return [number(part) for part in re.split(r"\s*,\s*|\s+", text.strip(" ,"))]


def pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"{quoted(text)} needs an = between a name and a value")
    return name.strip(), value.strip()


def setting(text: str) -> tuple[str, float]:
    name, value = pair(text)
    return name, number(value)


def _joined(arguments: Sequence[str]) -> list[str]:
    """`--temperatures -2,5` as `--temperatures=-2,5`, since argparse would take the value for an option."""
    words: list[str] = []
    for word in arguments:
        if words and re.fullmatch(r"--[a-z-]+", words[-1]) and re.match(r"-[\d.]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _hint(error: InputError, options: Namespace) -> str:
    """The option that answers the error, where the message cannot know its name."""
    choices = getattr(error, "choices", None)
    if not error.field or error.field not in options or not (choices or error.field in _HINTED):
        return ""
    option = flag(error.field)
    return (
        f" Add {option} with one of {', '.join(map(quoted, choices))}."
        if choices
        else f" The option is {option}."
    )


if __name__ == "__main__":
    sys.exit(main())
