"""Whether a function can remember anything but its own local variables. In doubt, the answer is that it can."""

import dis
import inspect
import itertools
import math
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any, cast

from gmpy2 import mpq, mpz

ATOMS = frozenset({bool, int, str, range, type(None), Fraction, mpq, mpz})
"""Types whose values never change. A subclass of one is not among them."""

_BUILT_INS = (
    *(abs, all, any, bool, dict, divmod, enumerate, filter, frozenset, int, iter, len, list, map, max, min, next),
    *(pow, range, reversed, round, set, sorted, sum, tuple, zip, isinstance, ValueError),
)
_LIBRARY = {
    name: value for module in (itertools, math) for name, value in vars(module).items() if not name.startswith("_")
}
_STATELESS = frozenset(map(id, (*_BUILT_INS, *_LIBRARY.values(), itertools, math, Fraction, mpq)))

_METHODS = {name for kind in (list, tuple, dict, set, Fraction) for name in dir(kind) if not name.startswith("_")}
_ATTRIBUTES = frozenset({*_METHODS, *_LIBRARY, "from_iterable", "reject", "uniform"})

_BARRED = frozenset(
    {
        *("STORE_GLOBAL", "DELETE_GLOBAL", "STORE_ATTR", "DELETE_ATTR"),  # these write outside the function
        *("IMPORT_NAME", "LOAD_BUILD_CLASS"),  # these reach code that is not looked at
        "PUSH_EXC_INFO",  # `try` and `with` could hide that a variable which was dropped is read
        "IS_OP",  # `is` could tell equal numbers apart
    }
)


def is_pure(function: object, vouched: frozenset[int] = frozenset()) -> bool:
    """Whether all that the function reaches, but for its arguments, is constant data or a function like itself."""
    if not isinstance(function, FunctionType) or function.__closure__ or vars(function):
        return False
    if (names := _globals(function.__code__)) is None:
        return False
    known = {**cast(Any, function).__builtins__, **function.__globals__}
    defaults = *(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()
    reached = *defaults, *(known[name] for name in names if name in known)
    vouched |= {id(function)}
    return all(id(x) in _STATELESS or id(x) in vouched or _is_constant(x) or is_pure(x, vouched) for x in reached)


def _is_constant(value: object) -> bool:
    return type(value) in ATOMS or (type(value) is tuple and all(map(_is_constant, value)))


@lru_cache(256)
def _globals(code: CodeType) -> frozenset[str] | None:
    """The global names that the code reads; None if it does anything that is not known to be harmless."""
    names = set()
    for instruction in _instructions(code):
        if instruction.opname in _BARRED:
            return None
        if instruction.opname == "LOAD_GLOBAL":
            names.add(instruction.argval)
        elif instruction.opcode in dis.hasname and instruction.argval not in _ATTRIBUTES:
            return None
    return frozenset(names)


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for inner in filter(inspect.iscode, code.co_consts):
        yield from _instructions(inner)
