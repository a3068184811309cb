"""A check, and what it found."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any, Literal

from . import _native

Path = str | PathLike[str]


class _Record(dict[str, Any]):
    """An object of the JSON report, whose keys are attributes too."""

    # Hidden from type checkers, which would otherwise accept any attribute.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in self or name in type(self).__annotations__:
                return self.get(name)
            raise AttributeError(name)


class Finding(_Record):
    """One finding, as in `diagnostics` of the JSON report."""

    code: str
    severity: Literal["error", "warning", "note"]
    triage: str | None
    message: str
    help: str | None
    subject: str | None
    file: str
    entry: str | None
    line: int
    column: int
    end_line: int
    end_column: int
    labels: list[dict[str, Any]]
    notes: list[str]
    suggestion: dict[str, Any] | None


class Connection(_Record):
    """One connection, as in the JSON report. The key `from` is the attribute `from_`."""

    file: str
    entry: str | None
    line: int
    system: str
    to: str
    from_unit: str | None
    to_unit: str | None
    status: Literal["same", "converted", "assumed", "unknown", "mismatch"]
    factor: float | None
    offset: float | None

    @property
    def from_(self) -> str:
        """The sender."""
        return str(self["from"])


@dataclass(frozen=True)
class Report:
    """What a check found. `str` gives the report that the tools print."""

    ok: bool
    """There is no error, so that the tools would exit with status 0."""
    verdict: Literal["complete", "incomplete", "inconsistent"]
    findings: list[Finding]
    connections: list[Connection]
    _text: str = field(repr=False, compare=False)

    def __str__(self) -> str:
        return self._text


def check(
    path: Path, *more: Path, config: Path | None = None, libraries: Iterable[Path] = ()
) -> Report:
    """Checks FMUs, systems, Modelica source, or folders of them.

    `config` and `libraries` are `--config` and `--lib`. Raises `InputError` if an input or the
    configuration cannot be read at all.
    """
    if isinstance(libraries, str):
        libraries = [libraries]
    data, text = _native.check(
        [fspath(each) for each in (path, *more)],
        None if config is None else fspath(config),
        [fspath(each) for each in libraries],
    )
    report = json.loads(data)
    return Report(
        ok=report["summary"]["errors"] == 0,
        verdict=report["summary"]["verdict"],
        findings=[Finding(each) for each in report["diagnostics"]],
        connections=[Connection(each) for each in report["connections"]],
        _text=text.rstrip(),
    )
