"""Testing a species against where it is found, and updating its mortality curve by those records."""
