"""Running a user's axiom."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from monoverify.checker.lottery import Lottery
from monoverify.checker.reading import fields, typed
from monoverify.checker.refusals import Malformed
from monoverify.checker.written import WrittenAxiom


def takes(function: Callable[..., Any], inputs: int) -> bool:
    try:
        inspect.signature(function).bind(*range(inputs))
    except (TypeError, ValueError):
        return False
    return True


def users_axiom(named: Any, supplied: Any) -> WrittenAxiom:
    """The axiom that the caller supplies. It says itself what inputs it takes; the certificate's name is a note."""
    (name,) = fields(named, "user")
    typed(name, str, "user")
    if supplied is None:
        raise Malformed(f"it is about the user's axiom {name[:40]!r}; to run that axiom, give --axiom file.py:name")
    function: Any = getattr(supplied, "definition", supplied)
    inputs = [count for count in (1, 2) if takes(function, count)]
    if not inputs or (function is not supplied and not hasattr(supplied, "over")):
        raise Malformed("what is given with --axiom is not an axiom: a function of one input or of two")

    def demands(*lotteries: Lottery) -> Iterator[object]:
        """What the function yields, and then what it returns."""
        try:
            result = function(*lotteries)
            while isinstance(result, Iterable):
                result = yield from result  # type: ignore[func-returns-value]
            if result is not None:
                yield result
        except (Exception, SystemExit) as error:
            raise Malformed(f"the axiom given with --axiom fails: {type(error).__name__}: {error}") from None

    return WrittenAxiom("the axiom given with --axiom", demands, inputs[0], getattr(supplied, "over", "residues"))
