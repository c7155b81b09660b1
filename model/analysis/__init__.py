"""Questions about a species in some water, answered once for pages, commands and reports."""
