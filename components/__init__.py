"""The shell, controls and figure builders that pages share."""
