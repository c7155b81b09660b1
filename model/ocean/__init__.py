"""The world: sea temperature datasets, land, ports, known sites and warming."""
