"""Groups of controls, with the content that goes with them. Each reads its part of the link."""
