"""One file a page. `SECTIONS` is the navigation: a page listed here is served."""

from . import curves, evidence, fit

SECTIONS = {
    "Where": [],  # map, ports
    "Why": [curves.PAGE],  # curves, seasons, cohort, salinity
    "Ships": [],  # ballast
    "Trust": [fit.PAGE, evidence.PAGE],  # fit, evidence
    "Class": [],  # learn
}
