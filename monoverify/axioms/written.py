"""An axiom written as a function, and the decorator that makes one."""

from __future__ import annotations

import inspect
import operator
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any, Literal, TypeAlias, get_args, overload

from monoverify.axioms.demands import Demand, Hearing, as_demand
from monoverify.axioms.lottery import Lottery
from monoverify.axioms.slips import slips
from monoverify.model.watchdog import run_users_code
from monoverify.support import limits
from monoverify.support.errors import RuleError, brief

Domain: TypeAlias = Literal["residues", "elections", "houses"]

_DONE = object()


@dataclass(frozen=True, eq=False, repr=False)
class WrittenAxiom:
    """An axiom holds on an instance if every demand that its function yields is met. Make one with `axiom`."""

    name: str
    definition: Callable[..., Any]
    summary: str
    inputs: int
    over: Domain
    is_builtin: bool = False
    premise: str = ""
    """What an instance must have for the function to yield anything."""
    max_parties: int | None = None
    """The size past which a search does not go."""

    def __repr__(self) -> str:
        return f"<axiom {self.name}>"

    def __call__(self, *lotteries: Any) -> Any:
        """The function as it was written, so that one axiom can `yield from` another."""
        return self.definition(*lotteries)

    @property
    def takes_votes(self) -> bool:
        return self.over != "residues"

    @property
    def takes(self) -> str:
        if self.over == "houses":
            return "one election"
        return "one input" if self.inputs == 1 else "two elections" if self.takes_votes else "two inputs"

    def demands(self, hearing: Hearing, *lotteries: Lottery) -> Iterator[Demand]:
        """What the function yields, and then what it returns. A user's function has the time limit for each."""
        guard = operator.call if self.is_builtin else run_users_code

        def heard(code: Callable[..., Any], *arguments: Any) -> Any:
            try:
                return guard(code, *arguments)
            finally:
                if hearing.error is not None:
                    raise hearing.error from None

        try:
            yielded = all_of(heard(self.definition, *lotteries))
            for number in count(1):
                if (demand := heard(next, yielded, _DONE)) is _DONE:
                    return
                limits.require_at_most(number, limits.DEMANDS, f"demands that axiom {brief(self.name)} yields")
                yield as_demand(hearing, demand)
        except RuleError as error:
            if str(error).startswith(("rule ", "method ")):  # the fault is the method's, and is named already
                raise
            raise RuleError(f"axiom {brief(self.name)} {error}") from error.__cause__


def all_of(result: Any) -> Iterator[object]:
    """Whatever a call of an axiom's function yields, lists or returns."""
    while isinstance(result, Iterable):
        result = yield from result  # type: ignore[func-returns-value]
    if result is not None:
        yield result


@overload
def axiom(definition: Callable[..., Any], /) -> WrittenAxiom: ...
@overload
def axiom(*, name: str | None = None, over: Domain = "residues") -> Callable[[Callable[..., Any]], WrittenAxiom]: ...
def axiom(
    definition: Callable[..., Any] | None = None, /, *, name: str | None = None, over: Domain = "residues"
) -> WrittenAxiom | Callable[[Callable[..., Any]], WrittenAxiom]:
    """Turn a function of one `Lottery`, or of two, that yields comparisons into an axiom.

    `over` says where a search looks under a rounding rule: among "residues", where every quota is below 1, or
    among all "elections". With "houses", the two inputs are one election with H seats and with H + 1.

    >>> from monoverify import check
    >>> @axiom
    ... def first_two_repel(x):
    ...     yield x.at_least([0, 1], 2) <= x.at_least([0], 1) * x.at_least([1], 1)
    >>> check(first_two_repel, "sampford", "0.5,0.5,0.5,0.5").verdict
    'holds'
    """
    if over not in get_args(Domain):
        raise RuleError(f"an axiom is over residues, elections or houses, not {brief(repr(over))}")

    def make(function: Callable[..., Any]) -> WrittenAxiom:
        title = name or getattr(function, "__name__", "axiom")
        inputs = next((inputs for inputs in (1, 2) if _can_take(function, inputs)), None)
        if inputs is None or (over == "houses" and inputs == 1):
            wanted = "(before, after)" if over == "houses" else "one input, (x), or of two, (before, after)"
            raise RuleError(f"axiom {brief(title)} must be a function of {wanted}")
        if (code := getattr(function, "__code__", None)) and (slip := next(slips(code), None)):
            raise RuleError(f"axiom {brief(title)} {slip}")
        return WrittenAxiom(title, function, (inspect.getdoc(function) or "").partition("\n")[0], inputs, over)

    return make if definition is None else make(definition)


def _can_take(function: Callable[..., Any], inputs: int) -> bool:
    try:
        inspect.signature(function).bind(*[None] * inputs)
    except (TypeError, ValueError):
        return False
    return True
