"""One visit to a page: the link's values, read through fields, and what the page wants done in return."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from dash.development.base_component import Component

from copepod_atlas.model.errors import InputError
from copepod_atlas.model.exports.provenance import heading, provenance
from copepod_atlas.model.ocean.warming import Warming
from copepod_atlas.model.service.storage import jobs
from copepod_atlas.model.species import Species, preset
from copepod_atlas.model.species.schema import PARTS

from .fields import Field, FileUpload, Group, PortSearch

T = TypeVar("T")

SPECIES_KEYS = ("draws", "rounding", "min_salinity", *(key for keys in PARTS.values() for key in keys))
"""The keys that adjust a species, and so are dropped when another is chosen."""
DISPLAY_KEYS = ("theme", "projector")
_FIT_KEYS = ("lab", "title", "borrow", "laying", "model", "bootstrap")
SHARED_KEYS = (
    "species", *SPECIES_KEYS, "sst", "grid", "method", "climate",
    "harbour", "water", "place", "mean", "amplitude", "record", "months", "salinity", "resting",
    *_FIT_KEYS, *DISPLAY_KEYS,
)  # fmt: skip
"""The keys that follow the user from page to page. A key's family, the part before any dot, is what counts."""
_ICONS = {"species": "icon-species", "place": "icon-pin", "dataset": "icon-waves"}


@dataclass
class View:
    """Reading a field with `get` also puts its control on the page, so a page shows just the controls it uses."""

    query: Mapping[str, str]
    items: dict[Group, dict[str, Field[Any] | Component]] = field(default_factory=dict)
    problems: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    answers: list[Component] = field(default_factory=list)
    """Buttons to show under the question or error that stopped the draw."""
    pending: jobs.Pending | None = None
    changes: dict[str, str | None] = field(default_factory=dict)
    destination: str | None = None

    narrow: bool = False
    """The screen is a phone's."""
    sliding: bool = False
    """A slider is in hand. A page may then draw something cheaper, if it calls `later`."""
    hurried: bool = False
    """This is the browser's first request for the link. A page may leave slow parts out, if it calls `later`."""
    unfinished: bool = False
    pins: dict[str, str] = field(default_factory=dict)
    """Keys that a copied link spells out, because their defaults differ from one install to the next."""

    # What the page's results rest on. The shared panels set these as they are read.
    species: Species | None = None
    place: str = ""
    """If no panel names it, it is whatever the page's place searches hold."""
    dataset: str = ""
    harbour: bool = False
    warming: Warming | None = None
    method: str = ""
    understood: dict[str, str] = field(default_factory=dict)
    """How each of the user's files was read, by the key of its upload."""
    subject: dict[str, str] = field(default_factory=dict)
    """For results that are not about the shared species: the entries of the provenance that they replace."""
    _searched: dict[str, str] = field(default_factory=dict)

    def get(self, field: Field[T]) -> T:
        """The field's value. A bad one is noted beside its control, and the default stands in for it."""
        self.show(field)
        if field.key not in self.query:
            return field.default
        try:
            return field.parse(self.query[field.key])
        except InputError as error:
            if isinstance(field, FileUpload):  # no default can stand in for someone's data
                raise InputError(str(error), field.key) from None
            self.problems[field.key] = str(error)
            return field.default

    def drop(self, field: Field[T]) -> T:
        """The default, in place of a value that is no longer on offer. That value leaves the link."""
        self.rewrite({field.key: None})
        self.show(field)
        return field.default

    def show(self, field: Field[Any]) -> None:
        self.labels[field.key] = field.label
        if isinstance(field, PortSearch):
            self._searched[field.key] = self.query.get(field.key, "").strip()[: field.limit] or field.default
        if field.group:
            self.items.setdefault(field.group, {})[field.key] = field

    def add(self, group: Group, name: str, content: Component) -> None:
        """Put a note, link or button among a group's controls."""
        self.items.setdefault(group, {})[name] = content

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        """Show an `InputError` raised within beside the control `key`, unless it names one that is on the page."""
        try:
            yield
        except InputError as error:
            error.field = error.field if error.field in self.labels else key
            raise

    def soon(self, function: Callable[..., T], *arguments: Any, keep: bool = True) -> T | None:
        """A job's result, or None while it runs: the page draws without it, and again when it is ready.

        A page that can show nothing without the result calls `jobs.result` itself.
        """
        try:
            return jobs.result(function, *arguments, keep=keep)
        except jobs.Pending as pending:
            self.pending = self.pending or pending
            return None

    def later(self) -> None:
        """Have the page drawn again, in full, at the first pause."""
        self.unfinished = True

    @property
    def provenance(self) -> dict[str, str]:
        """What the page's files and images record."""
        made = provenance(
            self.species or preset(),
            self.dataset,
            self.method,
            place=self.place or " to ".join(filter(None, self._searched.values())),
            harbour=self.harbour,
            warming=self.warming,
            reading=" ".join(self.understood.values()),
        )
        if "species" in self.subject:
            made = {name: text for name, text in made.items() if name not in ("species_title", "caveats")}
        return made | self.subject

    @property
    def heading(self) -> list[tuple[str, str]]:
        """What stands above the answer: pairs of an icon's class and a text."""
        return [(_ICONS[name], text) for name, text in heading(self.provenance).items()]

    def rewrite(self, changes: Mapping[str, str | None], page: str | None = None) -> None:
        """Change the link, and perhaps the page, without a step in the browser's history. None drops a key."""
        self.changes.update(changes)
        self.destination = page


def family(key: str) -> str:
    return key.partition(".")[0]
