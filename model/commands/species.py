"""`fit`, `calibrate` and `score`: a species from laboratory data, and against where it is found."""

from argparse import Namespace
from pathlib import Path

from ..calibration.occurrences import Occurrences, established_sites, read_occurrences
from ..calibration.scoreboard import Scoreboard, calibrate_occurrences, score_occurrences
from ..errors import InputError
from ..exports.provenance import provenance
from ..exports.tables import to_csv
from ..fitting.assembly import FitOptions, fit_species
from ..fitting.examples import examples, templates
from ..fitting.experiments import EXPERIMENTS
from ..fitting.summary import summary
from ..fitting.tables import MAX_FILE_BYTES, LabFile
from ..readers.limits import MAX_BYTES
from ..species import Species, to_toml
from ..storage.files import read_input
from ..water import Ocean
from . import chosen
from .console import Meter, deliver, note, show


def fit(options: Namespace) -> None:
    if not (options.tables or options.templates or options.examples):
        raise InputError("Give the tables to fit. `copepod-atlas fit --examples FOLDER` writes some to try.")
    for folder, files in ((options.templates, templates), (options.examples, examples)):
        if folder:
            _write_all(folder, files())
    if options.tables:
        settings = chosen.given(options, ["title", "q", "draws", "seed", "decimal"])
        fitting = FitOptions(borrow=chosen.species(options), models=dict(options.model or ()), **settings)
        fitted = fit_species([_lab_file(word) for word in options.tables], fitting, Meter())
        show(summary(fitted).rstrip("\n"))
        if options.output:
            deliver(to_toml(fitted.species).encode(), options.output)


def score(options: Namespace) -> None:
    species, records, ocean = chosen.species(options), _occurrences(options), chosen.ocean(options)
    _show_scores(score_occurrences(species, records, ocean), species, ocean, options.sites)


def calibrate(options: Namespace) -> None:
    species, records, ocean = chosen.species(options), _occurrences(options), chosen.ocean(options)
    settings = chosen.given(options, ["scale", "seed"])
    board = calibrate_occurrences(species, records, ocean, **settings, progress=Meter())
    assert board.calibrated
    deliver(to_toml(board.calibrated).encode(), options.output)
    _show_scores(board, species, ocean, options.sites)


def _write_all(folder: Path, files: list[LabFile]) -> None:
    """A template that has been filled in is somebody's work, so no file is replaced."""
    for file in files:
        if (path := folder / file.name).exists() and read_input(path, MAX_FILE_BYTES) != file.content:
            raise InputError(f"{path} exists already, and would be lost. Choose another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for file in files:
        deliver(file.content, folder / file.name)


def _lab_file(word: str) -> LabFile:
    experiment, _, rest = word.partition("=")
    named = experiment in EXPERIMENTS and bool(rest)
    path = Path(rest if named else word)
    return LabFile(path.name, read_input(path, MAX_FILE_BYTES), experiment if named else None)


def _occurrences(options: Namespace) -> Occurrences:
    if options.file is None:
        chosen.refuse(options, ["taxon"], "picks a species from a file of occurrences. Name the file")
        return established_sites()
    return read_occurrences(read_input(options.file, MAX_BYTES), options.file.name, options.taxon)


def _show_scores(board: Scoreboard, species: Species, ocean: Ocean, by_site: bool) -> None:
    deliver(
        to_csv(board.site_table() if by_site else board.table(), provenance(species, ocean.label, "mean")),
        None,
    )
    note(board.sentence, *board.notes)
