"""The engineering, as declarations. A method is imported when it is first asked for."""

from importlib import import_module

from calcreport.errors import InputError, either, quoted, suggestion
from calcreport.model.method import Method

NAMES = ("taborek",)


def method_named(name: str) -> Method:
    known = name.strip().lower()
    if known not in NAMES:
        raise InputError(f"{quoted(name)} is not a method.{suggestion(name, NAMES) or f' Give {either(NAMES)}.'}")
    method: Method = import_module(f"{__name__}.{known}").METHOD
    return method
