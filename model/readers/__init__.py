"""Readers turn the files that users bring into the forms of `model.water`."""
