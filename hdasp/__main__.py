"""`python -m hdasp`."""

from hdasp.cli import run

run()
