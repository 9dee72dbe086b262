"""Reads the output folder of a run, and draws it. command_line.py is panta-plot."""


class BadInput(ValueError):
    """A mistake in the options or the files, with a message for the user."""
