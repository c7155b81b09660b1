"""The atlas put to the test: against occurrences, against slower methods, and against the papers."""
