"""Results to take away: tables, map files, figures and reports."""
