"""What a species is: the validated content of a species file."""

import hashlib
import re
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from ..errors import InputError, quoted
from .curves import FORMS

FORMAT = 1
MAX_K = 10
MAX_STAGES = 30
MAX_STATES = 160
MAX_DRAWS = 2_000
LARGEST = 1e6

Number = Annotated[float, Field(strict=True, ge=-LARGEST, le=LARGEST)]
Positive = Annotated[float, Field(strict=True, ge=1 / LARGEST, le=LARGEST)]
Share = Annotated[float, Field(strict=True, ge=1 / LARGEST, le=1)]
Name = Annotated[str, Field(min_length=1, max_length=100, pattern=r"^[^\x00-\x1f]*$")]
Prose = Annotated[str, Field(max_length=2_000)]


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Curve(_Part):
    """A rate as a function of the water: the name of a form, and that form's coefficients beside it."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Number] = Field(init=False)

    form: str

    @property
    def coefficients(self) -> dict[str, float]:
        return {name: self.__pydantic_extra__[name] for name in FORMS[self.form].coefficients}

    @model_validator(mode="after")
    def _fits_its_form(self) -> Self:
        if self.form not in FORMS:
            raise ValueError(f"there is no form {quoted(self.form)}; choose from {', '.join(FORMS)}")
        wanted = FORMS[self.form].coefficients
        if set(self.__pydantic_extra__) != set(wanted):
            raise ValueError(f"the form {self.form} takes exactly {', '.join(wanted)}")
        values = self.coefficients
        for name, coefficient in wanted.items():
            if coefficient.positive and values[name] <= 0:
                raise ValueError(f"{name} must be above 0")
        if self.form == "sigmoid" and values["fl"] > values["fm"]:
            raise ValueError("fl must not exceed the plateau fm")
        return self


class Stages(_Part):
    """Development through stages: reaching the end of stage i takes alphaᵢ·(T − threshold)^(−exponent) days.

    `stages` names the stages before the adult. Each is a chain of k sub-stages.
    """

    kind: Literal["stages"] = "stages"
    k: int = Field(strict=True, ge=1, le=MAX_K)
    threshold: float = Field(strict=True, ge=-50, le=50)
    exponent: float = Field(strict=True, ge=0.1, le=5)
    stages: tuple[Name, ...] = Field(min_length=1, max_length=MAX_STAGES)
    alpha: tuple[Annotated[float, Field(strict=True, ge=1e-3, le=1e12)], ...]

    @model_validator(mode="after")
    def _one_rising_alpha_a_stage(self) -> Self:
        if len(self.alpha) != len(self.stages):
            raise ValueError(f"there are {len(self.stages)} stages but {len(self.alpha)} values of alpha")
        if len({*self.stages, "Adult"}) <= len(self.stages):
            raise ValueError("each stage needs a name of its own, and the adult is not listed")
        for stage, before, after in zip(self.stages[1:], self.alpha, self.alpha[1:], strict=False):
            if after <= before * (1 + 1e-6):
                raise ValueError(f"alpha is cumulative, so that of {stage} must be above {before:g}")
        if self.k * len(self.stages) + 1 > MAX_STATES:
            raise ValueError(f"k times the number of stages must stay under {MAX_STATES}")
        return self


class Gamma(_Part):
    """Development as one gamma-distributed delay, with a `scale` b in days and a `shape` k of any size."""

    kind: Literal["gamma"] = "gamma"
    scale: Curve
    shape: Curve


class Fitted(_Part):
    """The ranges over which the rates were measured. Results outside them are extrapolated."""

    temperature: tuple[Number, Number]
    salinity: tuple[Number, Number] | None = None

    @model_validator(mode="after")
    def _low_then_high(self) -> Self:
        for low, high in filter(None, (self.temperature, self.salinity)):
            if low > high:
                raise ValueError(f"a range is written low then high, not {low:g} then {high:g}")
        return self


class Mating(_Part):
    """Mate finding: `search_rate` in litres an hour, `readiness` per hour, and the share `p` able to mate."""

    search_rate: Positive
    readiness: Positive
    p: Share = 1.0


class Draws(_Part):
    """Alternative values of some parameters, a row a draw, that stand for the uncertainty in them."""

    method: Name
    """What the draws are, as pages print it: "bootstrap", for example."""
    parameters: tuple[Name, ...] = Field(min_length=1, max_length=100)
    values: tuple[tuple[Annotated[float, Field(strict=True, ge=-1e12, le=1e12)], ...], ...] = Field(
        min_length=2, max_length=MAX_DRAWS, repr=False
    )

    @model_validator(mode="after")
    def _one_value_a_parameter(self) -> Self:
        if any(len(row) != len(self.parameters) for row in self.values):
            raise ValueError(f"each draw needs {len(self.parameters)} values, one for each parameter")
        return self


class Species(_Part):
    """A life cycle: eggs per day, one mortality shared by all stages, and the development in between."""

    format: Literal[1]
    name: Name
    title: Name
    source: Prose = ""
    notes: tuple[Prose, ...] = Field((), max_length=40)
    q: Share = 1.0
    """The share of adults that lay at the rate of the fecundity curve."""
    daughters: Share = 1.0
    """The share of q·fecundity that counts when mates are needed: 0.5 where the curve counts both sexes."""
    body_length: Positive | None = None
    """Adult length in mm."""
    min_salinity: float = Field(0.0, strict=True, ge=0, le=70)
    """Water under this salinity, in psu, is too fresh. 0 turns the rule off."""
    borrowed: dict[Literal["fecundity", "mortality", "development"], Name] = {}
    """The rates that had no data of their own, and the species that each came from."""
    decimals: dict[Name, Annotated[int, Field(strict=True, ge=0, le=12)]] = Field({}, max_length=100)
    """For a published species: the decimal places to which each fitted parameter was printed."""
    fecundity: Curve
    mortality: Curve
    development: Stages | Gamma = Field(discriminator="kind")
    fitted: Fitted
    mating: Mating | None = None
    draws: Draws | None = None

    @property
    def curves(self) -> dict[str, Curve]:
        """Every curve, under the name that prefixes its parameters."""
        curves = {"fecundity": self.fecundity, "mortality": self.mortality}
        if isinstance(self.development, Gamma):
            curves |= {"scale": self.development.scale, "shape": self.development.shape}
        return curves

    @property
    def uses_salinity(self) -> bool:
        return any(FORMS[curve.form].uses_salinity for curve in self.curves.values())

    @property
    def has_stages(self) -> bool:
        """Whether the life cycle is a matrix, as Rp, cohorts and every Λp method but `mean` need."""
        return isinstance(self.development, Stages) and not self.uses_salinity

    @property
    def short_title(self) -> str:
        """The title with a leading genus cut to its initial, as in "P. marinus (2017)"."""
        return re.sub(
            r"^([A-Z])[a-z]+(?:us|a|on|ops|is|um|es)(?= [a-z]+(?:us|a|is|i|ae|um|es|ns)\b)",
            r"\1.",
            self.title,
        )

    @property
    def stage_names(self) -> list[str]:
        """A name for each delay, then the adult."""
        return [*(self.development.stages if isinstance(self.development, Stages) else ["Immature"]), "Adult"]

    @property
    def largest_k(self) -> int:
        return min(MAX_K, (MAX_STATES - 1) // (len(self.stage_names) - 1))

    @property
    def parameters(self) -> dict[str, float]:
        """Every number that a rate depends on, by the name that links, edits and draws use for it."""
        values = {"q": self.q}
        for prefix, curve in self.curves.items():
            values |= {f"{prefix}.{name}": value for name, value in curve.coefficients.items()}
        if isinstance(stages := self.development, Stages):
            values |= {"k": stages.k, "threshold": stages.threshold, "exponent": stages.exponent}
            values |= {f"alpha.{index}": value for index, value in enumerate(stages.alpha, start=1)}
        return values

    @property
    def editable(self) -> dict[str, float]:
        """Every number that an edit can change: the `parameters`, and `min_salinity`."""
        return {**self.parameters, "min_salinity": self.min_salinity}

    @property
    def fingerprint(self) -> str:
        """A digest of the whole species, for cache keys."""
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        if self.uses_salinity and self.fitted.salinity is None:
            raise ValueError("a species that depends on salinity needs fitted.salinity, its measured range")
        if "k" in self.decimals:
            raise ValueError("k is a whole number, so it has no decimals")
        if self.draws and (unknown := set(self.draws.parameters) - (set(self.parameters) - {"k"})):
            raise ValueError(f"the draws vary {quoted(min(unknown))}, which is not a rate parameter here")
        return self


def validated(content: Any, origin: str = "The species") -> Species:
    """The species that `content` describes, or an `InputError` that names the first thing wrong with it."""
    if isinstance(content, dict) and content.get("format") != FORMAT:
        found = f"format = {content['format']!r:.40}" if "format" in content else "no format line"
        raise InputError(f"{origin} has {found}. This version of the atlas reads format = {FORMAT}.")
    try:
        return Species.model_validate(content)
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(str(part)[:40] for part in fault["loc"] if part not in ("stages", "gamma"))
        reason = fault["msg"].removeprefix("Value error, ").replace("Input should", "it should")
        reason = reason[0].lower() + reason[1:200]
        raise InputError(f"{origin} is not valid{f' at {place}' if place else ''}: {reason}.") from None
