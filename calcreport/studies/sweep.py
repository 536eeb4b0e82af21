"""A sweep from Python: arrays in, broadcast, and arrays out."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pint

from calcreport.cases.case import Case
from calcreport.cases.changes import FROM_PYTHON, changed
from calcreport.cases.keys import canonical
from calcreport.engine.inputs import read_input
from calcreport.engine.request import Entry
from calcreport.errors import Fault, InputError, collecting, shown_key, suggestion
from calcreport.model import prose
from calcreport.model.variables import Input
from calcreport.studies.grid import check_size
from calcreport.studies.study import MOST_POINTS, Outcome, Study, declared_input
from calcreport.units import kinds
from calcreport.units.reading import read_quantity
from calcreport.units.unit import registry

# Up to here every value is kept. Past it, one that is not a headline is worked when it is asked for.
_KEEP_ALL = 100_000


class Sweep(Mapping[str, Any]):
    """A case at many points, as `sweep` returns it: each key as a Pint array, with NaN where it has no value."""

    def __init__(self, case: Case, inputs: Mapping[str, Any]) -> None:
        inputs = {canonical(key, case.method.variables): each for key, each in inputs.items()}
        single = {key: each for key, each in inputs.items() if not _is_array(each)}
        case, arrays, faults = changed(case, single, FROM_PYTHON), {}, list[Fault]()
        for key in (key for key in inputs if key not in single):
            with collecting(faults, shown_key(key)):
                arrays[key] = _in_si(inputs[key], declared_input(case, key))
        if faults:
            raise InputError(*faults)
        if not arrays:
            raise InputError("Nothing is varied. Give at least one input as an array or a list.")
        try:
            self.shape: tuple[int, ...] = np.broadcast_shapes(*(each.shape for each in arrays.values()))
        except ValueError:
            shapes = ", ".join(f"{key} {each.shape}" for key, each in arrays.items())
            raise InputError(
                f"The shapes {shapes} do not broadcast. For a grid, give one as values[:, None]."
            ) from None
        check_size(math.prod(self.shape), MOST_POINTS, "a sweep")
        self._points = {key: np.broadcast_to(each, self.shape).reshape(-1) for key, each in arrays.items()}
        words = {key: list(map(str, np.unique(each))) for key, each in arrays.items() if each.dtype.kind == "U"}
        self._study = Study(case, list(arrays), words)
        self._keys = self._study.keys
        kept = [key for key in self._keys if math.prod(self.shape) <= _KEEP_ALL or key in self._study.method.headline]
        self._outcome: Outcome = self._study.work(self._points, kept)

    def __getitem__(self, key: str) -> Any:
        if key not in self._keys:
            raise KeyError(f"{key} is not a number of this case.{suggestion(str(key), self._keys)}")
        if key not in self._outcome.values:
            self._outcome.values[key] = self._study.work(self._points, [key]).values[key]
        return registry().Quantity(self._outcome.values[key].reshape(self.shape), self._study.variable(key).kind.si)

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __repr__(self) -> str:
        return f"<Sweep of shape {self.shape}: {self.valid.sum()} points valid, {self.feasible.sum()} feasible>"

    @property
    def valid(self) -> Any:
        return (self._outcome.codes == 0).reshape(self.shape)

    @property
    def feasible(self) -> Any:
        """Where the point is valid and passes all the case's checks."""
        return self._outcome.feasible.reshape(self.shape)

    @property
    def causes(self) -> Any:
        """Why each point is not valid, or empty text."""
        return np.array(list(self._study.causes), object)[self._outcome.codes].reshape(self.shape)

    @cached_property
    def warnings(self) -> dict[str, Any]:
        """Each warning that applies anywhere, and where."""
        found = self._study.work(self._points, [], with_warnings=True).warnings
        return {prose.plain(each.message): where.reshape(self.shape) for each, where in found.items() if where.any()}


def _is_array(given: object) -> bool:
    return isinstance(given, list | tuple | range) or np.ndim(getattr(given, "magnitude", given)) > 0  # type: ignore[arg-type]


def _in_si(given: Any, declared: Input) -> Any:
    if isinstance(given, pint.Quantity) and list(given.unit_items()):
        # One value shows that the unit fits, with the reader's own messages.
        read_quantity(type(given)(2.0, given.units), declared.kind)
        # It is a copy, so values that are worked later do not follow a change to the caller's array.
        values = np.array(given.m_as(declared.kind.si or "dimensionless"), float)
    elif isinstance(given, list | tuple | range):
        try:
            values = np.array(_read_each(given, declared))
        except ValueError as error:
            raise error if isinstance(error, InputError) else InputError("has rows of different lengths.") from None
    else:
        plain = np.asarray(getattr(given, "magnitude", given))
        if declared.kind is kinds.NUMBER and plain.dtype.kind in "iuf" and not declared.is_word:
            values = plain.astype(float)
        else:
            # Each distinct value is read once, so a bare number meets the same doubts as in a case.
            distinct, positions = np.unique(plain, return_inverse=True)
            values = np.array(_read_each(distinct.tolist(), declared))[positions].reshape(plain.shape)
    if not values.size:
        raise InputError("has no values. Give at least one.")
    return values


def _read_each(given: Any, declared: Input) -> Any:
    if isinstance(given, list | tuple | range):
        return [_read_each(each, declared) for each in given]
    if declared.choices or declared.is_word:
        return read_input(declared, Entry(given)).value
    return read_quantity(given, declared.kind).value
