"""Signatures that `help` can show on a line or two. The annotations stay in place for type checkers."""

import inspect
from types import FunctionType


def shorten(public: object) -> None:
    """Leave the annotations out of the signature of a function, or of each method of a class."""
    for function in _methods(public) if isinstance(public, type) else [public]:
        if isinstance(function, FunctionType):
            bare = [_bare(each) for each in inspect.signature(function).parameters.values()]
            vars(function)["__signature__"] = inspect.Signature(bare)


def _bare(parameter: inspect.Parameter) -> inspect.Parameter:
    is_class = isinstance(parameter.default, type) and parameter.default is not parameter.empty
    default = _Name(parameter.default.__name__) if is_class else parameter.default
    return parameter.replace(annotation=parameter.empty, default=default)


class _Name(str):
    """Stands for a class that is a default, which would show with its whole path."""

    __repr__ = str.__str__


def _methods(public: type) -> list[object]:
    ours = (base for base in public.__mro__ if base.__module__.startswith("monoverify."))
    members = (member for base in ours for member in vars(base).values())
    return [member.__func__ if isinstance(member, classmethod | staticmethod) else member for member in members]
