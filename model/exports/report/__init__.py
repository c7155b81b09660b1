"""Reports: one HTML file that needs nothing else, and prints well."""
