"""What a report may show besides its own trace."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calcreport.cases.case import Revision
from calcreport.engine.trace import Trace


@dataclass(frozen=True)
class Rival:
    """The case by one of the methods that are compared."""

    name: str
    trace: Trace | None
    is_own: bool = False
    refusals: tuple[str, ...] = ()
    """Why there is no trace."""
    dropped_overrides: tuple[str, ...] = ()


@dataclass(frozen=True)
class Change:
    key: str
    description: str
    old: str
    new: str
    change: str = ""


@dataclass(frozen=True)
class Changes:
    previous: str
    """What the earlier calculation is called."""
    fingerprint: str
    groups: tuple[tuple[str, tuple[Change, ...]], ...]
    trace_json: bytes
    """The earlier trace, for the package to carry."""
    revisions: tuple[Revision, ...]
    """The rows of its revision table that name a revision."""


@dataclass(frozen=True)
class Ranges:
    spans: Mapping[str, tuple[float, float]]
    checks_at_risk: tuple[str, ...]
    """Those that pass as worked, and fail somewhere within the tolerances."""
    causes: tuple[str, ...]


@dataclass(frozen=True)
class Effect:
    key: str
    change: float
    """In the result, for a rise of 1 % in this input, or of 1 K."""
    is_per_kelvin: bool


@dataclass(frozen=True)
class Sensitivity:
    key: str
    effects: tuple[Effect, ...]
    held: tuple[str, ...]
    """The counts that do not move, being rounded or small."""


@dataclass(frozen=True)
class Extras:
    rivals: tuple[Rival, ...] = ()
    changes: Changes | None = None
    audit: Mapping[str, Any] | None = None
    study: Mapping[str, Any] | None = None
    ranges: Ranges | None = None
    sensitivity: Sensitivity | None = None


NO_EXTRAS = Extras()
