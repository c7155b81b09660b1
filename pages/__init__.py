"""One file a page. `SECTIONS` is the navigation: a page listed here is served."""

from . import ballast, cohort, curves, evidence, fit, learn, map, ports, salinity, seasons

SECTIONS = {
    "Where": [map.PAGE, ports.PAGE],
    "Why": [curves.PAGE, seasons.PAGE, cohort.PAGE, salinity.PAGE],  # curves, seasons, cohort, salinity
    "Ships": [ballast.PAGE],
    "Trust": [fit.PAGE, evidence.PAGE],  # fit, evidence
    "Class": [learn.PAGE],
}
