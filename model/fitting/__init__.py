"""Fitting a species to laboratory data. `assembly.fit_species` is the way in."""
