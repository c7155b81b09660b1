"""What every export records about how it was made."""

from ..species import Species, to_link
from ..version import __version__

EXPORT_FORMAT = 1


def provenance(species: Species, dataset: str, method: str, **more: str) -> dict[str, str]:
    """`species_link` is the whole species in the form that a page's `species=` takes."""
    parameters = species.editable
    return {
        "species": species.name,
        "parameters": "; ".join(f"{name}={value!r}" for name, value in parameters.items()),
        "species_link": to_link(species),
        "dataset": dataset,
        "method": method,
        **more,
        "atlas_version": __version__,
        "export_format": str(EXPORT_FORMAT),
    }
