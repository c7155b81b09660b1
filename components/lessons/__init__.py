"""The lessons of /learn, a file each. They use the published species, so that a class sees the same numbers."""

from . import checking, development, founders, growth, seasons

LESSONS = {
    "growth": growth.LESSON,
    "development": development.LESSON,
    "seasons": seasons.LESSON,
    "founders": founders.LESSON,
    "checking": checking.LESSON,
}
