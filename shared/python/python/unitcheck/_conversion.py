"""Conversions between units, and between the variables of FMUs."""

from dataclasses import dataclass
from functools import lru_cache
from os import fspath
from typing import Any, Protocol, TypeVar, overload

from . import _native
from ._report import Path


class _Array(Protocol):
    """A NumPy array, or whatever else computes element by element."""

    def __mul__(self, factor: float, /) -> Any: ...
    def __add__(self, offset: float, /) -> Any: ...


_A = TypeVar("_A", bound=_Array)
_Numbers = list[float] | tuple[float, ...]


@dataclass(frozen=True)
class Link:
    """`to = factor * from + offset`. Call it on a number, a list of numbers or an array."""

    factor: float
    offset: float
    from_unit: str | None
    to_unit: str | None

    @overload
    def __call__(self, value: float) -> float: ...
    @overload
    def __call__(self, value: _Numbers) -> list[float]: ...
    @overload
    def __call__(self, value: _A) -> _A: ...
    def __call__(self, value: Any) -> Any:
        if isinstance(value, list | tuple):
            return [self(each) for each in value]
        return value * self.factor + self.offset


def connection(
    from_fmu: Path,
    from_variable: str,
    to_fmu: Path,
    to_variable: str,
    *,
    config: Path | None = None,
) -> Link:
    """The conversion from a variable of one FMU to a variable of another.

    Units that the configuration supplies count. Raises `UnitError` unless the conversion is
    certain, and `InputError` if an FMU or the configuration cannot be read.
    """
    return Link(
        *_native.connection(
            (fspath(from_fmu), from_variable),
            (fspath(to_fmu), to_variable),
            None if config is None else fspath(config),
        )
    )


@lru_cache
def _between(from_unit: str, to_unit: str, difference: bool) -> Link:
    return Link(*_native.conversion(from_unit, to_unit, difference), from_unit, to_unit)


@overload
def convert(value: float, from_unit: str, to_unit: str, *, difference: bool = False) -> float: ...
@overload
def convert(
    value: _Numbers, from_unit: str, to_unit: str, *, difference: bool = False
) -> list[float]: ...
@overload
def convert(value: _A, from_unit: str, to_unit: str, *, difference: bool = False) -> _A: ...
def convert(value: Any, from_unit: str, to_unit: str, *, difference: bool = False) -> Any:
    """Converts a number, a list of numbers or an array. A `difference` gets no offset.

    Raises `UnitError` if a unit is not known, or the two do not convert.
    """
    return _between(from_unit, to_unit, difference)(value)
