"""Check units in FMUs, SSP systems and Modelica source, and convert between FMUs."""

from ._conversion import Link, connection, convert
from ._native import Error, InputError, UnitError
from ._report import Connection, Finding, Report, check

__all__ = [
    "Connection",
    "Error",
    "Finding",
    "InputError",
    "Link",
    "Report",
    "UnitError",
    "check",
    "connection",
    "convert",
]
