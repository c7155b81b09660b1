"""Where and when could a copepod carried in ballast water live?"""

import os
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and workers share the cores

from copepod_atlas.model.commands.console import check_destinations, flag, note
from copepod_atlas.model.commands.options.ballast import add_ballast
from copepod_atlas.model.commands.options.brief import add_brief
from copepod_atlas.model.commands.options.fit import add_fit
from copepod_atlas.model.commands.options.maps import add_map
from copepod_atlas.model.commands.options.occurrences import add_calibrate, add_score
from copepod_atlas.model.commands.options.places import add_curve, add_ports, add_site
from copepod_atlas.model.commands.options.values import number
from copepod_atlas.model.errors import OUT_OF_MEMORY, InputError, out_of_memory, quoted
from copepod_atlas.model.service.settings import PREFIX, settings
from copepod_atlas.model.version import __version__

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
        if options.run == "serve":
            serve(options)
        else:
            module, function = options.run.split(".")
            getattr(import_module(f"copepod_atlas.model.commands.{module}"), function)(options)
        sys.stdout.flush()
    except InputError as error:
        note(f"{error}{_hint(error, options)}")
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        return _failed(error)
    return 0


def _failed(error: Exception) -> int:
    if out_of_memory(error):
        note(OUT_OF_MEMORY)
        return 1
    if isinstance(error, OSError):
        note(f"Cannot use {quoted(error.filename or 'a file', 200)}: {error.strerror or error}. Check it.")
        return 2
    if settings().log_level == "debug":
        raise error
    note(f"The atlas failed through a fault of its own: {error!r}. {PREFIX}LOG_LEVEL=debug shows where.")
    return 1


def serve(options: Namespace) -> None:
    from copepod_atlas.model.commands.serve import serve

    for name in ("host", "port", "workers"):
        if (value := getattr(options, name)) is not None:
            os.environ[PREFIX + name.upper()] = str(value)
    background = None if options.no_precompute else [sys.executable, __file__, "precompute"]
    serve(lambda: import_module("copepod_atlas.app").server, settings(), background)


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
    add_brief(command("brief", "brief.brief", "what could live at one port, and where it would come from"))
    add_curve(command("curve", "curve.curve", "R0 and the growth rate at constant temperatures, as CSV"))
    add_site(command("site", "places.site", "the verdict for one place, record or made-up year"))
    add_map(command("map", "oceans.world", "the world map, as data or as a figure"))
    add_ports(command("ports", "places.ports", "rank all ports, or your own places, as CSV"))
    add_ballast(
        command("ballast", "ballast.ballast", "the density that founders need, in a harbour or a voyage")
    )
    add_fit(command("fit", "fit.fit", "fit a species to laboratory tables"))
    add_score(command("score", "occurrences.score", "score a species against where it is found"))
    add_calibrate(
        command("calibrate", "occurrences.calibrate", "fit a species' mortality to where it is found")
    )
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
